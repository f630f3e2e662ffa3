// Seeded random values of an IDL's types, each as a pair: for Anchor's coder, and in our JSON.
const { createHash } = require("crypto");
const { BN, web3 } = require("@anchor-lang/core");

const camel = require("camelcase");

function randomValues(idl, seed) {
  let counter = 0;
  const bytes = (count) => createHash("shake256", { outputLength: count }).update(`${seed} ${counter++}`).digest();
  const below = (limit) => bytes(2).readUInt16LE() % limit;
  const both = (value) => [value, value];
  const key = () => new web3.PublicKey(bytes(32));

  function integer(type) {
    const bits = Number(type.slice(1));
    const raw = [0n, -1n, 1n << BigInt(bits - 1), BigInt("0x" + bytes(bits / 8).toString("hex"))][Math.min(3, below(8))];
    const value = type[0] === "i" ? BigInt.asIntN(bits, raw) : BigInt.asUintN(bits, raw);
    return [bits > 32 ? new BN(value.toString()) : Number(value), value.toString()];
  }

  function list(element, count, generics) {
    if (element === "u8") {
      const raw = bytes(count);
      return [[...raw], "0x" + raw.toString("hex")];
    }
    const items = Array.from({ length: count }, () => of(element, generics));
    return [items.map((item) => item[0]), items.map((item) => item[1])];
  }

  // Anchor's coders differ in whether they spell a name anew, so it gets both spellings.
  function fields(all = [], generics = {}) {
    const pair = [{}, {}];
    all.forEach((field, i) => {
      const name = field.name ?? String(i);
      [pair[0][name], pair[1][name]] = of(field.name ? field.type : field, generics);
      pair[0][camel(name)] = pair[0][name];
    });
    return pair;
  }

  function definition({ type, generics: parameters = [] }, given = []) {
    const generics = Object.fromEntries(parameters.map((each, i) => [each.name, given[i]]));
    if (type.kind === "struct") return fields(type.fields, generics);
    if (type.kind === "type") return of(type.alias, generics);
    const variant = type.variants[below(type.variants.length)];
    const [theirs, ours] = fields(variant.fields, generics);
    return [{ [variant.name]: theirs, [camel(variant.name)]: theirs }, variant.fields?.length ? { [variant.name]: ours } : variant.name];
  }

  function of(type, generics = {}) {
    const known = (part) => (part.generic ? generics[part.generic] : part);
    if (type.generic) return of(known(type));
    if (/^[ui]\d+$/.test(type)) return integer(type);
    if (type === "bool") return both(below(2) === 1);
    if (type === "f32" || type === "f64") return both((below(4096) - 2048) / 8);
    if (type === "string") return both("añ€😀z".slice(0, [0, 1, 3, 6][below(4)]));
    if (type === "bytes") return ((raw) => [raw, "0x" + raw.toString("hex")])(bytes(below(9)));
    if (type === "pubkey" || type === "publicKey") return ((value) => [value, value.toBase58()])(key());
    if (type.vec) return list(known(type.vec), below(3), generics);
    if (type.array) return list(known(type.array[0]), Number(known(type.array[1])), generics);
    if (type.option) {
      // JavaScript has one null, so the inner of two options is always there.
      if (below(3) === 0) return both(null);
      const [theirs, ours] = of(type.option.option ?? type.option, generics);
      return [theirs, type.option.option ? [ours] : ours];
    }
    if (!type.defined) throw new Error(`no value for ${JSON.stringify(type)}`);
    const name = type.defined.name ?? type.defined;
    const given = (type.defined.generics ?? []).map((each) => each.value ?? known(each.type));
    return definition([...(idl.types ?? []), ...(idl.accounts ?? [])].find((each) => each.name === name), given);
  }

  return { fields, definition, key };
}

module.exports = { randomValues };

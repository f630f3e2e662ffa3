// A Job Distributor on loopback: node server.js KEY.pem CERTIFICATE.pem [SCHEMA_FOLDER FILE...]
// It prints its ports, answers each line of JSON on standard input with one, and ends with that input.
const fs = require("fs");
const net = require("net");
const readline = require("readline");
const grpc = require("@grpc/grpc-js");
const loader = require("@grpc/proto-loader");
const newStore = require("./store.js");

const [key, certificate, folder = __dirname, ...files] = process.argv.slice(2);
const schema = loader.loadSync(files.length ? files : ["job.proto", "node.proto", "csa.proto"], {
  includeDirs: [folder],
  keepCase: true,
  defaults: true,
  longs: Number,
});
const sockets = new Set();
let store, requests, faults, tokens;

const commands = {
  reset: () => void ((store = newStore()), (requests = []), (faults = []), (tokens = null)),
  tokens: (accepted) => void (tokens = accepted),
  fault: (fault) => void faults.push({ skip: 0, times: 1, ...fault }),
  calm: () => void (faults = []),
  faults: () => faults.filter((fault) => fault.times > 0).length,
  config: (config) => void store.all.configs.push(config),
  edit: ({ job, ...fields }) => void Object.assign(store.newest(job), fields),
  requests: () => requests,
  state: () => store.all,
};
commands.reset();

function takeFault(method) {
  const fault = faults.find((each) => each.times > 0 && method.match(each.method));
  return fault && fault.skip-- <= 0 && fault.times-- ? fault : {};
}

// A fault may lose the request or delay its work, and then cut the line, stay silent, or give another answer.
function handle(method, call, answer) {
  const [authorization = ""] = call.metadata.get("authorization");
  requests.push({ method, authorization, hex: call.request.hex, hasDeadline: call.getDeadline() !== Infinity });
  if (tokens && !tokens.some((token) => authorization === `Bearer ${token}`)) {
    return answer({ code: grpc.status.UNAUTHENTICATED, details: `not accepted: ${authorization}` });
  }
  const fault = takeFault(method);
  const work = store.methods[method].bind(null, call.request.message);
  let reply;
  try {
    if (fault.delay) setTimeout(work, fault.delay);
    else if (!fault.lose) reply = work();
  } catch (refusal) {
    return answer(refusal);
  }
  if (fault.cut) sockets.forEach((socket) => socket.destroy());
  else if (fault.code) answer({ code: grpc.status[fault.code], details: "a fault of the test" });
  else if (!fault.silent) answer(null, fault.hex === undefined ? reply : Buffer.from(fault.hex, "hex"));
}

function listen(credentials) {
  const server = new grpc.Server();
  for (const name of ["api.job.v1.JobService", "api.node.v1.NodeService", "api.csa.v1.CSAService"]) {
    for (const [method, form] of Object.entries(schema[name])) {
      const write = (reply) => (Buffer.isBuffer(reply) ? reply : form.responseSerialize(reply));
      const read = (bytes) => ({ message: form.requestDeserialize(bytes), hex: bytes.toString("hex") });
      server.register(form.path, (call, answer) => handle(method, call, answer), write, read, "unary");
    }
  }
  return new Promise((resolve, reject) =>
    server.bindAsync("127.0.0.1:0", credentials, (error, port) => (error ? reject(error) : resolve(port))),
  );
}

function relay(port) {
  const front = net.createServer({ noDelay: true }, (outer) => {
    const inner = net.connect({ port, host: "127.0.0.1", noDelay: true });
    for (const [from, to] of [[outer, inner], [inner, outer]]) {
      sockets.add(from);
      from.on("error", () => {}).on("close", () => (sockets.delete(from), to.destroy())).pipe(to);
    }
  });
  return new Promise((resolve) => front.listen(0, "127.0.0.1", () => resolve(front.address().port)));
}

(async () => {
  const pair = { private_key: fs.readFileSync(key), cert_chain: fs.readFileSync(certificate) };
  const plaintext = await relay(await listen(grpc.ServerCredentials.createInsecure()));
  const tls = await listen(grpc.ServerCredentials.createSsl(null, [pair]));
  console.log(JSON.stringify({ plaintext, tls }));
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const [command, argument] = JSON.parse(line);
    console.log(JSON.stringify(commands[command](argument) ?? null));
  }
  process.exit();
})();

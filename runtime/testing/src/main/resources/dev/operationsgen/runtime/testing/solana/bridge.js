// Serves LiteSVM on a loopback port: node bridge.js LIBRARY [--rpc-port N] [--upgradeable-program ADDRESS FILE AUTHORITY]...
// The flags are solana-test-validator's, whose others are passed over.
const {readFileSync} = require('fs');
const {createServer} = require('http');
const {Refusal, keyOf} = require('./wire.js');
const {Ledger} = require('./ledger.js');
const {methodsOf} = require('./methods.js');

const [library, ...flags] = process.argv.slice(2);
const ledger = new Ledger(require(library));
const methods = methodsOf(ledger);
flags.forEach((flag, i) => {
  if (flag === '--upgradeable-program') ledger.addProgram(keyOf(flags[i + 1]), readFileSync(flags[i + 2]), keyOf(flags[i + 3]));
});

function answer(request) {
  try {
    if (!Object.hasOwn(methods, request?.method)) throw new Refusal(-32601, 'Method not found');
    return {jsonrpc: '2.0', id: request.id, result: methods[request.method](...(request.params ?? [])) ?? null};
  } catch (error) {
    return {jsonrpc: '2.0', id: request?.id ?? null, error: error.reply ?? {code: -32602, message: `Invalid params: ${error.message}`}};
  }
}

function reply(body) {
  let request;
  try {
    request = JSON.parse(body);
  } catch {
    return {jsonrpc: '2.0', id: null, error: {code: -32700, message: 'Parse error'}};
  }
  return Array.isArray(request) ? request.map(answer) : answer(request);
}

// Lamports may have more digits than a JavaScript number keeps.
const mark = ledger.genesis + ':';
const toJson = (value) =>
  JSON.stringify(value, (key, part) => (typeof part === 'bigint' ? mark + part : part)).replace(new RegExp(`"${mark}(\\d+)"`, 'g'), '$1');

const server = createServer((request, response) => {
  const parts = [];
  request.on('data', (part) => parts.push(part));
  request.on('end', () => response.setHeader('Content-Type', 'application/json').end(toJson(reply(Buffer.concat(parts).toString()))));
});
server.keepAliveTimeout = 0;
const port = flags.includes('--rpc-port') ? Number(flags[flags.indexOf('--rpc-port') + 1]) : 0;
server.listen(port, '127.0.0.1', () => console.log(`Listening on 127.0.0.1:${server.address().port}`));

// Asks the oracle what a UE sends after it has missed the second of three DCIs.
//
// usage: npm ci && node main.js [HOST:PORT]
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

const definition = protoLoader.loadSync("harq/v1/service.proto", {
  includeDirs: [fileURLToPath(new URL("../../../proto", import.meta.url))],
  keepCase: true,
  enums: String,
  defaults: true,
});
const { HarqOracleService } = grpc.loadPackageDefinition(definition).harq.v1;

// Every call is a pure function of its request, so any of them is safe to repeat.
const retryPolicy = {
  maxAttempts: 5,
  initialBackoff: "0.05s",
  maxBackoff: "1s",
  backoffMultiplier: 2,
  retryableStatusCodes: ["UNAVAILABLE"],
};
const server = process.argv[2] ?? "127.0.0.1:50051";
const client = new HarqOracleService(server, grpc.credentials.createInsecure(), {
  "grpc.service_config": JSON.stringify({
    methodConfig: [{ name: [{ service: "harq.v1.HarqOracleService" }], retryPolicy }],
  }),
  // gRPC retries only the requests that fit these buffers.
  "grpc.per_rpc_retry_buffer_size": 64 << 20,
  "grpc.retry_buffer_size": 256 << 20,
});

// proto-loader drops a misspelt key without a word, so the server cannot refuse it.
const request = {
  rrc: { codebook: "CODEBOOK_DYNAMIC", cells: [{ bwps: [{ scs_khz: 30 }] }] },
  trace: {
    dl_dcis: [
      { slot: 0, harq_process: 0, k1: 4 },
      { slot: 1, harq_process: 1, k1: 3, missed: true },
      { slot: 2, harq_process: 2, k1: 2 },
    ],
  },
};
client.evaluate(request, { deadline: Date.now() + 10_000 }, (error, answer) => {
  client.close();
  if (error) {
    console.error(error.message);
    process.exitCode = 2;
    return;
  }
  for (const report of answer.reports) {
    console.log(`slot ${report.slot}: ${report.bits}`);
    for (const bit of report.explanation) console.log(`  bit ${bit.position}: ${bit.text}`);
  }
});

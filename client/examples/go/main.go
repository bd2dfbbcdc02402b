// Asks the oracle what a UE sends after it has missed the second of three DCIs.
//
// usage: buf generate && go run . [-server HOST:PORT]
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"harq-oracle/example/harqv1"
)

// Every call is a pure function of its request, so any of them is safe to repeat.
const serviceConfig = `{"methodConfig": [{
  "name": [{"service": "harq.v1.HarqOracleService"}],
  "retryPolicy": {"maxAttempts": 5, "initialBackoff": "0.05s", "maxBackoff": "1s",
                  "backoffMultiplier": 2, "retryableStatusCodes": ["UNAVAILABLE"]}}]}`

func run(server string) error {
	connection, err := grpc.NewClient(server,
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithDefaultServiceConfig(serviceConfig),
		// gRPC retries only the requests that fit this buffer.
		grpc.WithDefaultCallOptions(grpc.MaxRetryRPCBufferSize(64<<20)))
	if err != nil {
		return err
	}
	defer connection.Close()

	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	answer, err := harqv1.NewHarqOracleServiceClient(connection).Evaluate(ctx, &harqv1.EvaluateRequest{
		Rrc: &harqv1.RrcContext{
			Codebook: harqv1.Codebook_CODEBOOK_DYNAMIC,
			Cells:    []*harqv1.Cell{{Bwps: []*harqv1.Bwp{{ScsKhz: 30}}}},
		},
		Trace: &harqv1.Trace{DlDcis: []*harqv1.DlDci{
			{Slot: 0, HarqProcess: 0, Timing: &harqv1.DlDci_K1{K1: 4}},
			{Slot: 1, HarqProcess: 1, Timing: &harqv1.DlDci_K1{K1: 3}, Missed: true},
			{Slot: 2, HarqProcess: 2, Timing: &harqv1.DlDci_K1{K1: 2}},
		}},
	})
	if err != nil {
		return err
	}
	for _, report := range answer.GetReports() {
		fmt.Printf("slot %d: %s\n", report.GetSlot(), report.GetBits())
		for _, bit := range report.GetExplanation() {
			fmt.Printf("  bit %d: %s\n", bit.GetPosition(), bit.GetText())
		}
	}
	return nil
}

func main() {
	server := flag.String("server", "127.0.0.1:50051", "HOST:PORT of harq-server")
	flag.Parse()
	if err := run(*server); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
}

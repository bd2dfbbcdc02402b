#include "server/batch.h"

#include <atomic>
#include <forward_list>
#include <shared_mutex>

#include "core/refusal.h"
#include "core/request_limits.h"
#include "server/bare_result.h"
#include "server/batch_parts.h"

namespace harq::server {
namespace {

// Between two looks at the clock, the caller and the memory: so many items, or one large one.
constexpr int kItemsPerPoll = 32;
constexpr size_t kBytesPerPoll = 16 << 10;
constexpr std::chrono::milliseconds kTimeAlone(1);

// What one thread keeps from item to item.
struct Desk {
  explicit Desk(Exchange& exchange)
      : trace(exchange.Make<v1::Trace>()),
        answered(exchange.Make<v1::EvaluateBatchResponse>()),
        answer(*answered.add_results()->mutable_response()) {}

  v1::Trace& trace;
  v1::EvaluateBatchResponse& answered;  // of one result: in a row, these are the whole response
  v1::EvaluateResponse& answer;
  BareResultWriter writer;
  Tally tally;
  std::vector<absl::Status> refusals;
};

// The items of one batch, which any number of threads take in turn.
class BatchWork {
 public:
  BatchWork(const Oracle& oracle, const v1::Options& options, std::vector<std::string_view> traces,
            Exchange& exchange)
      : oracle_(oracle),
        options_(options),
        exchange_(exchange),
        items_(std::move(traces)),
        poll_([this] { return StopUnlessOk(exchange_.poll()()); }) {}

  // One for each thread.
  Desk& AddDesk() {
    const std::lock_guard lock(desks_mutex_);
    return desks_.emplace_front(exchange_);
  }

  // False once there is nothing more to do.
  bool AnswerNext(Desk& desk) {
    const size_t index = next_.fetch_add(1, std::memory_order_relaxed);
    if (index >= items_.size() || stopped_) return false;
    std::string_view& item = items_[index];
    const size_t trace_bytes = item.size();
    if (absl::Status status = Answer(item, desk); status.ok()) {
      desk.tally.Add(desk.answer);
      const std::string_view bare = desk.writer.Write(desk.answer);
      item = bare.empty() ? exchange_.Keep(desk.answered) : exchange_.Keep(bare);
      answer_bytes_.fetch_add(std::ssize(item), std::memory_order_relaxed);
    } else {
      v1::EvaluateBatchResponse refused;
      WriteRefusal(status, *refused.add_results()->mutable_error());
      item = exchange_.Keep(refused);
      desk.refusals.push_back(std::move(status));
    }
    if (index % kItemsPerPoll == kItemsPerPoll - 1 || trace_bytes + item.size() > kBytesPerPoll)
      poll_().IgnoreError();
    return !stopped_;
  }

  // Call it once no thread is at work.
  absl::Status Finish(Metrics& metrics, grpc::ByteBuffer& out) {
    HARQ_RETURN_IF_ERROR(why_stopped_);
    HARQ_RETURN_IF_ERROR(exchange_.Write(items_, out));
    for (const Desk& desk : desks_) {
      metrics.CountAnswers(desk.tally);
      for (const absl::Status& refusal : desk.refusals) metrics.CountRefusal(refusal);
    }
    return absl::OkStatus();
  }

 private:
  // What the poll says is about the whole call, even when it looks like one item's refusal.
  absl::Status StopUnlessOk(absl::Status polled) {
    if (!polled.ok() && !stopped_.exchange(true)) why_stopped_ = polled;
    return polled;
  }

  absl::Status Answer(std::string_view trace, Desk& desk) {
    if (answer_bytes_.load(std::memory_order_relaxed) > kMaxBatchAnswerBytes) {
      return TooLarge(FieldPath("trace"), "the batch's answers have reached ",
                      kMaxBatchAnswerBytes >> 20, " MiB; send it in another");
    }
    absl::Status read = exchange_.ReadPart(trace, "trace", desk.trace);
    if (read.ok()) return oracle_.Evaluate(desk.trace, options_, desk.answer, poll_);
    return absl::IsResourceExhausted(read) ? StopUnlessOk(read) : read;
  }

  const Oracle& oracle_;
  const v1::Options& options_;
  Exchange& exchange_;
  std::vector<std::string_view> items_;  // on the wire: each trace, and then its result
  const Poll poll_;
  std::mutex desks_mutex_;
  std::forward_list<Desk> desks_;
  std::atomic<size_t> next_ = 0;
  std::atomic<int64_t> answer_bytes_ = 0;
  std::atomic<bool> stopped_ = false;
  absl::Status why_stopped_;
};

// A helper may start after the batch is over, so it reaches the work through this.
struct Invitation {
  std::shared_mutex mutex;
  BatchWork* work = nullptr;
};

void FinishWithHelpers(WorkerPool& workers, BatchWork& work, Desk& own) {
  const auto invitation = std::make_shared<Invitation>();
  invitation->work = &work;
  for (int i = 1; i < Dispatcher::Cores(); ++i) {
    workers.Submit([invitation] {
      const std::shared_lock lock(invitation->mutex);
      if (invitation->work == nullptr) return;
      Desk& desk = invitation->work->AddDesk();
      while (invitation->work->AnswerNext(desk)) {
      }
    });
  }
  while (work.AnswerNext(own)) {
  }
  const std::lock_guard lock(invitation->mutex);
  invitation->work = nullptr;
}

}  // namespace

absl::Status EvaluateBatch(Dispatcher& dispatcher, Exchange& exchange, grpc::ByteBuffer& out) {
  auto& request = exchange.Make<v1::EvaluateBatchRequest>();
  std::optional<BatchParts> parts = SplitBatch(exchange.Wire());
  if (!parts) return Malformed("request", request);
  HARQ_RETURN_IF_ERROR(exchange.ReadPart(parts->shared, "request", request));
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(FieldPath("request"), request));
  if (!request.has_rrc()) return Invalid(FieldPath("rrc"), "is required");
  if (parts->trace_count > kMaxBatchItems) {
    return TooLarge(FieldPath("traces"), "has ", parts->trace_count, " items; the limit is ",
                    kMaxBatchItems);
  }
  HARQ_ASSIGN_OR_RETURN(const Oracle oracle, Oracle::Compile(request.rrc()));
  v1::EvaluateResponse to_no_trace;
  HARQ_RETURN_IF_ERROR(oracle.Evaluate({}, request.options(), to_no_trace));

  BatchWork work(oracle, request.options(), std::move(parts->traces), exchange);
  Desk& desk = work.AddDesk();
  const auto start = std::chrono::steady_clock::now();
  // The clock is read after 1, 2, 4... items, so long and short items are both noticed cheaply.
  for (unsigned done = 1; work.AnswerNext(desk); ++done) {
    if (std::has_single_bit(done) && std::chrono::steady_clock::now() - start > kTimeAlone) {
      HARQ_RETURN_IF_ERROR(exchange.poll()());
      FinishWithHelpers(dispatcher.workers(), work, desk);
    }
  }
  return work.Finish(dispatcher.metrics(), out);
}

}  // namespace harq::server

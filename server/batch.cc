#include "server/batch.h"

#include <atomic>
#include <shared_mutex>

#include "core/refusal.h"
#include "core/request_limits.h"
#include "server/wire.h"

namespace harq::server {
namespace {

// Between two looks at the clock, the caller and the memory: so many items, or one large answer.
constexpr int kItemsPerPoll = 32;
constexpr int64_t kBytesPerPoll = 16 << 10;
constexpr std::chrono::milliseconds kTimeAlone(1);

// The items of one batch, which any number of threads take in turn.
class BatchWork {
 public:
  BatchWork(const Oracle& oracle, const v1::EvaluateBatchRequest& request,
            v1::EvaluateBatchResponse& response, const Poll& poll)
      : oracle_(oracle),
        request_(request),
        response_(response),
        statuses_(request.traces_size()),
        poll_([this, &poll] { return StopUnlessOk(poll()); }) {
    response.mutable_results()->Reserve(request.traces_size());
    for (int i = 0; i < request.traces_size(); ++i) response.add_results();
  }

  // False once there is nothing more to do.
  bool AnswerNext() {
    const int index = next_.fetch_add(1, std::memory_order_relaxed);
    if (index >= request_.traces_size() || stopped_) return false;
    absl::Status& status = statuses_[index];
    if (index % kItemsPerPoll == kItemsPerPoll - 1) status = poll_();
    if (status.ok()) status = Answer(request_.traces(index), *response_.mutable_results(index));
    return !stopped_;
  }

  // Call it once no thread is at work.
  absl::Status Finish(Metrics& metrics) {
    HARQ_RETURN_IF_ERROR(why_stopped_);
    for (int i = 0; i < response_.results_size(); ++i) {
      if (statuses_[i].ok()) {
        metrics.CountAnswer(response_.results(i).response());
      } else {
        metrics.CountRefusal(statuses_[i]);
        WriteRefusal(statuses_[i], *response_.mutable_results(i)->mutable_error());
      }
    }
    return absl::OkStatus();
  }

 private:
  // What the poll says is about the whole call, even when it looks like one item's refusal.
  absl::Status StopUnlessOk(absl::Status polled) {
    if (!polled.ok() && !stopped_.exchange(true)) why_stopped_ = polled;
    return polled;
  }

  absl::Status Answer(const v1::Trace& trace, v1::EvaluateResult& result) {
    if (answer_bytes_.load(std::memory_order_relaxed) > kMaxBatchAnswerBytes) {
      return TooLarge(FieldPath("trace"), "the batch's answers have reached ",
                      kMaxBatchAnswerBytes >> 20, " MiB; send it in another");
    }
    v1::EvaluateResponse& answer = *result.mutable_response();
    HARQ_RETURN_IF_ERROR(oracle_.Evaluate(trace, request_.options(), answer, poll_));
    int64_t bytes = 0;
    if (request_.options().detail() != v1::DETAIL_BITS || !trace.observed().empty()) {
      bytes = static_cast<int64_t>(answer.ByteSizeLong());
    } else {
      for (const v1::Report& report : answer.reports()) bytes += std::ssize(report.bits()) + 16;
    }
    answer_bytes_.fetch_add(bytes, std::memory_order_relaxed);
    return bytes > kBytesPerPoll ? poll_() : absl::OkStatus();
  }

  const Oracle& oracle_;
  const v1::EvaluateBatchRequest& request_;
  v1::EvaluateBatchResponse& response_;
  std::vector<absl::Status> statuses_;
  const Poll poll_;
  std::atomic<int> next_ = 0;
  std::atomic<int64_t> answer_bytes_ = 0;
  std::atomic<bool> stopped_ = false;
  absl::Status why_stopped_;
};

// A helper may start after the batch is over, so it reaches the work through this.
struct Invitation {
  std::shared_mutex mutex;
  BatchWork* work = nullptr;
};

void FinishWithHelpers(WorkerPool& workers, BatchWork& work) {
  const auto invitation = std::make_shared<Invitation>();
  invitation->work = &work;
  for (int i = 1; i < Dispatcher::Cores(); ++i) {
    workers.Submit([invitation] {
      const std::shared_lock lock(invitation->mutex);
      while (invitation->work != nullptr && invitation->work->AnswerNext()) {
      }
    });
  }
  while (work.AnswerNext()) {
  }
  const std::lock_guard lock(invitation->mutex);
  invitation->work = nullptr;
}

}  // namespace

absl::Status EvaluateBatch(Dispatcher& dispatcher, const v1::EvaluateBatchRequest& request,
                           v1::EvaluateBatchResponse& response, const Poll& poll) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(FieldPath("request"), request));
  if (!request.has_rrc()) return Invalid(FieldPath("rrc"), "is required");
  if (request.traces_size() > kMaxBatchItems) {
    return TooLarge(FieldPath("traces"), "has ", request.traces_size(), " items; the limit is ",
                    kMaxBatchItems);
  }
  HARQ_ASSIGN_OR_RETURN(const Oracle oracle, Oracle::Compile(request.rrc()));
  v1::EvaluateResponse to_no_trace;
  HARQ_RETURN_IF_ERROR(oracle.Evaluate({}, request.options(), to_no_trace));

  BatchWork work(oracle, request, response, poll);
  const auto start = std::chrono::steady_clock::now();
  // The clock is read after 1, 2, 4... items, so long and short items are both noticed cheaply.
  for (unsigned done = 1; work.AnswerNext(); ++done) {
    if (std::has_single_bit(done) && std::chrono::steady_clock::now() - start > kTimeAlone) {
      HARQ_RETURN_IF_ERROR(poll());
      FinishWithHelpers(dispatcher.workers(), work);
    }
  }
  return work.Finish(dispatcher.metrics());
}

}  // namespace harq::server

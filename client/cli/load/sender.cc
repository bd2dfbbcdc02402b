#include "client/cli/load/sender.h"

#include <grpcpp/generic/generic_stub.h>

#include <deque>
#include <future>
#include <thread>

#include "client/cli/channel.h"

namespace harq::cli {
namespace {

grpc::ByteBuffer BufferOf(const std::string& bytes) {
  const grpc::Slice slice(bytes.data(), bytes.size(), grpc::Slice::STATIC_SLICE);
  return {&slice, 1};
}

bool Holds(const grpc::ByteBuffer& buffer, const std::string& bytes) {
  grpc::Slice slice;
  return buffer.DumpToSingleSlice(&slice).ok() &&
         std::string_view(reinterpret_cast<const char*>(slice.begin()), slice.size()) == bytes;
}

void SendCalls(grpc::GenericStub& stub, const Connection& connection, const Workload& workload,
               Pacer& pacer) {
  struct Call {
    grpc::ClientContext context;
    grpc::ByteBuffer request;
    grpc::ByteBuffer answer;
  };
  const std::string method = workload.mode == LoadMode::kBatch
                                 ? "/harq.v1.HarqOracleService/EvaluateBatch"
                                 : "/harq.v1.HarqOracleService/Evaluate";
  for (size_t sent = 0; const auto due = pacer.Next(); ++sent) {
    const Exchange& exchange = workload.exchanges[sent % workload.exchanges.size()];
    const auto call = std::make_shared<Call>();
    call->request = BufferOf(exchange.request);
    SetDeadline(connection, call->context);
    stub.UnaryCall(&call->context, method, {}, &call->request, &call->answer,
                   [&, call, due](const grpc::Status& status) {
                     pacer.Done(*due, FromGrpc(connection, status),
                                status.ok() && Holds(call->answer, exchange.answer));
                   });
  }
}

// One stream. Send queues a message, and the answers come back in the same order.
class LoadStream final : public grpc::ClientBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer> {
 public:
  LoadStream(grpc::GenericStub& stub, const Connection& connection, const Workload& workload,
             Pacer& pacer)
      : connection_(connection), workload_(workload), pacer_(pacer) {
    stub.PrepareBidiStreamingCall(&context_, "/harq.v1.HarqOracleService/EvaluateStream", {}, this);
    AddHold();  // Send writes from outside the reactions
    StartRead(&answer_);
    StartCall();
  }

  // False if the stream has broken.
  bool Send(Pacer::Clock::time_point due) {
    std::unique_lock lock(mutex_);
    unanswered_.push_back(due);
    const bool open = open_;
    if (open && ++queued_ == written_ + 1) WriteNext(lock);
    return open;
  }

  // Waits for the answers, up to the timeout, and counts the rest as failed.
  void Close() {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::duration<double>(connection_.timeout_seconds),
                      [&] { return !open_ || unanswered_.empty(); });
    const bool broken = !open_;
    open_ = false;
    lock.unlock();
    if (!broken) context_.TryCancel();
    RemoveHold();
    const grpc::Status ended = done_.get_future().get();
    const absl::Status status = broken && !ended.ok()
                                    ? FromGrpc(connection_, ended)
                                    : absl::DeadlineExceededError("the stream gave no answer");
    for (const auto due : unanswered_) pacer_.Done(due, status, false);
  }

  void OnWriteDone(bool ok) override {
    std::unique_lock lock(mutex_);
    if (ok && open_ && ++written_ < queued_) WriteNext(lock);
  }

  void OnReadDone(bool ok) override {
    std::unique_lock lock(mutex_);
    open_ = open_ && ok && !unanswered_.empty();
    changed_.notify_one();
    if (!open_) return;
    pacer_.Done(unanswered_.front(), absl::OkStatus(),
                Holds(answer_, ExchangeAt(answered_++).answer));
    unanswered_.pop_front();
    lock.unlock();
    StartRead(&answer_);
  }

  void OnDone(const grpc::Status& status) override { done_.set_value(status); }

 private:
  const Exchange& ExchangeAt(size_t index) const {
    return workload_.exchanges[index % workload_.exchanges.size()];
  }

  // gRPC may run a reaction inside StartWrite, so the lock goes first.
  void WriteNext(std::unique_lock<std::mutex>& lock) {
    request_ = BufferOf(ExchangeAt(written_).request);
    lock.unlock();
    StartWrite(&request_);
  }

  const Connection& connection_;
  const Workload& workload_;
  Pacer& pacer_;
  grpc::ClientContext context_;
  grpc::ByteBuffer request_;
  grpc::ByteBuffer answer_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Pacer::Clock::time_point> unanswered_;
  size_t queued_ = 0;
  size_t written_ = 0;
  size_t answered_ = 0;
  bool open_ = true;
  std::promise<grpc::Status> done_;
};

void SendStream(grpc::GenericStub& stub, const Connection& connection, const Workload& workload,
                Pacer& pacer) {
  LoadStream stream(stub, connection, workload, pacer);
  while (const auto due = pacer.Next()) {
    if (!stream.Send(*due)) break;
  }
  stream.Close();
}

}  // namespace

void SendLoad(const Connection& connection, const Workload& workload, Pacer& pacer) {
  const std::shared_ptr<grpc::Channel> channel = OpenChannel(connection);
  grpc::GenericStub stub(channel);
  const auto idle_owners = channel.use_count();
  (workload.mode == LoadMode::kStream ? SendStream : SendCalls)(stub, connection, workload, pacer);
  pacer.Finish();
  // A call holds the channel until just after its callback. If it were the last to let go, gRPC
  // would free its completion queue under the thread that polls it.
  while (channel.use_count() > idle_owners) std::this_thread::yield();
}

}  // namespace harq::cli

// The threads that take long work off gRPC's own.
#ifndef SERVER_WORKER_POOL_H_
#define SERVER_WORKER_POOL_H_

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace harq::server {

class WorkerPool {
 public:
  explicit WorkerPool(int threads);

  // Runs what is waiting, then joins.
  ~WorkerPool();

  // The queue has no limit of its own: the one on calls bounds it.
  void Submit(std::function<void()> task);

 private:
  void Work();

  std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<std::function<void()>> waiting_;
  bool stopping_ = false;
  std::vector<std::jthread> threads_;
};

}  // namespace harq::server

#endif  // SERVER_WORKER_POOL_H_

// A histogram of latencies in constant memory, accurate to 1%.
#ifndef CLIENT_CLI_LOAD_LATENCIES_H_
#define CLIENT_CLI_LOAD_LATENCIES_H_

#include <array>
#include <cstdint>

namespace harq::cli {

class Latencies {
 public:
  void Add(double microseconds, double weight = 1);

  // `share` is 0.99 for p99. Microseconds; 0 if there are none.
  double Percentile(double share) const;

  // A closed loop sends nothing while it waits, so a stall shows in one sample where it would have
  // held up many. This adds those, as if requests had kept coming at the median's pace.
  Latencies WithOmittedSamples() const;

 private:
  // Bucket i ends at 1.01^i microseconds, which for the last is over an hour.
  std::array<double, 2240> weights_{};
};

}  // namespace harq::cli

#endif  // CLIENT_CLI_LOAD_LATENCIES_H_

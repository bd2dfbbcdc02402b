// Settings of the whole process that save CPU time.
#ifndef SERVER_TUNING_H_
#define SERVER_TUNING_H_

namespace harq::server {

// Call it before any thread starts.
void TuneProcess();

}  // namespace harq::server

#endif  // SERVER_TUNING_H_

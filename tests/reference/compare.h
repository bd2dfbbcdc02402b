// What the tests of the core against the reference share.
#ifndef TESTS_REFERENCE_COMPARE_H_
#define TESTS_REFERENCE_COMPARE_H_

#include <gtest/gtest.h>

#include <cstdint>
#include <string>

#include "absl/status/status.h"
#include "harq/v1/service.pb.h"

namespace harq::reference {

// HARQ_RANDOM_CASES, or a number that takes about a second.
uint64_t RandomCases();

std::string ToJson(const google::protobuf::Message& message);

// Fails with the fields that differ.
testing::AssertionResult Same(const google::protobuf::Message& expected,
                              const google::protobuf::Message& actual);

// On a compiled context, which takes every shortcut however short the trace.
absl::Status EvaluateCompiled(const v1::EvaluateRequest& request, v1::EvaluateResponse& response);

// Fails, with the request as JSON, if the core refuses it or differs in a field of the reference's.
testing::AssertionResult CoreAgrees(const v1::EvaluateRequest& request);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_COMPARE_H_

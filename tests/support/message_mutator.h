// Mutates any protobuf message through reflection, so that new fields are covered as they come.
#ifndef TESTS_SUPPORT_MESSAGE_MUTATOR_H_
#define TESTS_SUPPORT_MESSAGE_MUTATOR_H_

#include <google/protobuf/message.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <string>
#include <vector>

namespace harq {

class MessageMutator {
 public:
  using Message = google::protobuf::Message;
  using Field = google::protobuf::FieldDescriptor;

  explicit MessageMutator(uint32_t seed) : random_(seed) {}

  uint32_t Below(size_t bound) { return random_() % bound; }

  // Changes one field of `root` or of a message inside it.
  void Mutate(Message& root) {
    std::vector<Message*> messages;
    Collect(root, messages);
    Message& message = *messages[Below(messages.size())];
    const auto& type = *message.GetDescriptor();
    if (type.field_count() == 0) return;
    const Field* field = type.field(Below(type.field_count()));
    if (Below(8) == 0) return message.GetReflection()->ClearField(&message, field);
    field->is_repeated() ? MutateList(message, field) : Change(message, field, kSingular);
  }

 private:
  static constexpr int kSingular = -1;
  static constexpr int kAppended = -2;

  static void Collect(Message& message, std::vector<Message*>& all) {
    all.push_back(&message);
    const auto& reflection = *message.GetReflection();
    std::vector<const Field*> fields;
    reflection.ListFields(message, &fields);
    for (const Field* field : fields) {
      if (field->message_type() == nullptr) continue;
      if (!field->is_repeated()) Collect(*reflection.MutableMessage(&message, field), all);
      for (int i = 0; field->is_repeated() && i < reflection.FieldSize(message, field); ++i) {
        Collect(*reflection.MutableRepeatedMessage(&message, field, i), all);
      }
    }
  }

  void MutateList(Message& message, const Field* field) {
    const auto& reflection = *message.GetReflection();
    const int size = reflection.FieldSize(message, field);
    if (size == 0 || Below(3) == 0) return Change(message, field, kAppended);
    reflection.SwapElements(&message, field, Below(size), size - 1);
    if (Below(2) == 0) return reflection.RemoveLast(&message, field);
    Change(message, field, size - 1);
  }

  // `index` is that of an element, kSingular or kAppended.
  void Change(Message& message, const Field* field, int index) {
    const auto& reflection = *message.GetReflection();
#define HARQ_CHANGE(Type, next)                                                               \
  if (index == kAppended) return reflection.Add##Type(&message, field, next({}));             \
  if (index == kSingular)                                                                     \
    return reflection.Set##Type(&message, field, next(reflection.Get##Type(message, field))); \
  return reflection.SetRepeated##Type(&message, field, index,                                 \
                                      next(reflection.GetRepeated##Type(message, field, index)))
    // One past the last value is one that this release does not know.
    const auto next_enum = [&](int /*old*/) {
      return Below(field->enum_type()->value_count() + 1);
    };
    const auto next_bool = [&](bool old) { return index == kAppended ? Below(2) == 0 : !old; };
    switch (field->cpp_type()) {
      case Field::CPPTYPE_INT32: HARQ_CHANGE(Int32, NextInteger);
      case Field::CPPTYPE_INT64: HARQ_CHANGE(Int64, NextInteger);
      case Field::CPPTYPE_UINT32: HARQ_CHANGE(UInt32, NextInteger);
      case Field::CPPTYPE_UINT64: HARQ_CHANGE(UInt64, NextInteger);
      case Field::CPPTYPE_FLOAT: HARQ_CHANGE(Float, NextReal);
      case Field::CPPTYPE_DOUBLE: HARQ_CHANGE(Double, NextReal);
      case Field::CPPTYPE_BOOL: HARQ_CHANGE(Bool, next_bool);
      case Field::CPPTYPE_ENUM: HARQ_CHANGE(EnumValue, next_enum);
      case Field::CPPTYPE_STRING: HARQ_CHANGE(String, NextBits);
      case Field::CPPTYPE_MESSAGE: return ChangeMessage(message, field, index);
    }
#undef HARQ_CHANGE
  }

  // A new element starts as a copy of another, which is more often valid than an empty one.
  void ChangeMessage(Message& message, const Field* field, int index) {
    const auto& reflection = *message.GetReflection();
    if (index == kSingular) return Mutate(*reflection.MutableMessage(&message, field));
    if (index != kAppended)
      return Mutate(*reflection.MutableRepeatedMessage(&message, field, index));
    const int size = reflection.FieldSize(message, field);
    Message& added = *reflection.AddMessage(&message, field);
    if (size > 0) added.CopyFrom(reflection.GetRepeatedMessage(message, field, Below(size)));
    Mutate(added);
  }

  int64_t NextInteger(int64_t old) {
    switch (Below(8)) {
      case 0: return (int64_t{1} << Below(33)) - Below(3);
      case 1: return int64_t{15} << Below(7);  // a subcarrier spacing
      case 2: return Below(130);
      case 3:
      case 4: return static_cast<int64_t>(static_cast<uint64_t>(old) + Below(9) - 4);
      default: return Below(1 + Below(17));
    }
  }

  double NextReal(double /*old*/) {
    constexpr std::array kOdd = {-1.0, 1e-300, 1e300, std::numeric_limits<double>::infinity(),
                                 std::numeric_limits<double>::quiet_NaN()};
    if (Below(8) == 0) return kOdd[Below(kOdd.size())];
    return std::ldexp(Below(2) == 0 ? 0.625 : 0.5, Below(8));  // a period in ms
  }

  std::string NextBits(std::string bits) {
    if (!bits.empty() && Below(2) == 0) {
      bits[Below(bits.size())] = Below(32) == 0 ? 'x' : "01"[Below(2)];
      return bits;
    }
    bits.resize(Below(2 * bits.size() + 9), "01"[Below(2)]);
    return bits;
  }

  std::mt19937 random_;
};

}  // namespace harq

#endif  // TESTS_SUPPORT_MESSAGE_MUTATOR_H_

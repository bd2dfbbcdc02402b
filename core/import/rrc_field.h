// Typed access to a merged tree, with errors that name the RRC path and the line.
#ifndef CORE_IMPORT_RRC_FIELD_H_
#define CORE_IMPORT_RRC_FIELD_H_

#include <initializer_list>
#include <optional>

#include "core/import/rrc_tree.h"
#include "harq/v1/import.pb.h"

namespace harq {

// What an extraction has to say. It keeps the first error and runs on, so that the code that maps
// fields needs no checks of its own.
class Extraction {
 public:
  Extraction(const std::vector<std::string>& files, v1::ImportRrcResponse& response)
      : files_(files), response_(response) {}

  void Assume(const std::string& path, const std::string& text);
  void Miss(const std::string& path, const std::string& text);
  void Note(const std::string& path, const std::string& text);
  void Fail(absl::StatusCode code, const RrcNode& place, const std::string& message);

  const absl::Status& status() const { return status_; }

 private:
  const std::vector<std::string>& files_;
  v1::ImportRrcResponse& response_;
  absl::Status status_;
};

// A field that may be absent. Reading the value of an absent one is an error.
class RrcField {
 public:
  RrcField(const RrcNode* node, std::string path, Extraction& extraction)
      : node_(node), nearest_(node), path_(std::move(path)), extraction_(&extraction) {}

  // An empty field counts as absent: that is how srsRAN prints a release.
  explicit operator bool() const { return node_ != nullptr && (node_->set_up || !node_->empty()); }
  bool Has(std::string_view name) const { return node_ != nullptr && node_->Find(name) != nullptr; }

  // Follows a path such as "genericParameters.subcarrierSpacing".
  RrcField operator[](std::string_view path) const;

  // The first that is present of `name` with each suffix, or else `name` itself.
  RrcField Newest(std::string_view name, std::initializer_list<std::string_view> suffixes) const;

  std::vector<RrcField> Items() const;

  // The fields or the items that are present, whichever this has.
  std::vector<RrcField> Members() const;

  // The first field at any depth whose name starts so, in any case.
  std::optional<RrcField> FindBelow(std::string_view name_start) const;

  int Integer(int min, int max) const;
  bool Boolean() const;
  std::string Bits(size_t count) const;  // as 0 and 1

  // The index of an enumerated value. `names` has the type's values in order, between spaces.
  int Index(std::string_view names) const;

  // The number in an enumerated value's name: n16 is 16, ms2p5 is 2.5, sym4x14 is 56.
  double Number(std::string_view names) const;
  uint32_t Count(std::string_view names) const { return static_cast<uint32_t>(Number(names)); }

  void Invalid(const std::string& reason) const;
  void NotModelled(const std::string& what) const;

  const RrcNode* node() const { return node_; }
  Extraction& extraction() const { return *extraction_; }

 private:
  RrcField Child(const RrcNode* child, std::string path) const;
  std::string_view RequiredText() const;

  const RrcNode* node_;
  const RrcNode* nearest_;  // itself or its closest ancestor that is present, for the line
  std::string path_;
  Extraction* extraction_;
};

}  // namespace harq

#endif  // CORE_IMPORT_RRC_FIELD_H_

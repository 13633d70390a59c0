#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace heatwake {

/// The value of `format` in the files that we write.
inline constexpr std::string_view csvExportName = "heatwake-csv";

struct StatedSize {
  double width = 0;
  double height = 0;
};

/// What the lines around the numbers say: "key = value", "key: value", a key and a value in two cells,
/// titles.
class Notes {
 public:
  Notes() = default;
  explicit Notes(std::span<const std::string> lines);

  /// The value of the first of these keys that is there. They are given folded().
  std::optional<std::string> find(std::initializer_list<std::string_view> keys) const;
  std::optional<double> number(std::initializer_list<std::string_view> keys) const;

  bool fromIrbis() const { return fromIrbis_; }
  bool fromHeatwake() const { return find({"format"}) == csvExportName; }
  /// Of the values, as written; empty if none is stated.
  std::string unit() const;
  /// In seconds: from 1970 with a date, from the year's start with a day's number, else as stated. IRBIS's
  /// running count of milliseconds goes before its clock.
  std::optional<double> stamp() const;
  /// The same from the clock alone.
  std::optional<double> clock() const;
  std::optional<StatedSize> size() const;
  const std::vector<std::pair<std::string, std::string>>& all() const { return notes_; }

 private:
  std::vector<std::pair<std::string, std::string>> notes_;
  std::string unitInTitle_;
  std::optional<StatedSize> sizeLine_;
  bool fromIrbis_ = false;
};

/// A line such as "382,288" or "382 x 288".
std::optional<StatedSize> parseSizeLine(std::string_view line);

}  // namespace heatwake

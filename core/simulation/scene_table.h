#pragma once

#include <array>
#include <optional>

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/setup/entry.h"

namespace heatwake {

/// One table of a scene file. Each reading throws InputError for a value that will not do.
class SceneTable {
 public:
  /// Refuses what is no table, or has other items than these.
  SceneTable(Entry table, const std::vector<std::string>& names);
  /// The table of this name in a document; an empty one if it is absent.
  SceneTable(const Entry& document, const std::string& name, const std::vector<std::string>& names);

  const Entry& entry() const { return table_; }
  const Entry* find(std::string_view name) const { return table_.find(name); }
  /// `example` is a value to suggest.
  const Entry& required(std::string_view name, std::string_view example) const;
  std::optional<double> quantity(std::string_view name, Dimension dimension, double least, double most) const;
  std::optional<int> integer(std::string_view name, int least, int most,
                             Dimension dimension = Dimension::none) const;
  /// Refuses any of these items with the rest of a sentence.
  void forbid(const std::vector<std::string>& names, std::string_view rest) const;

 private:
  Entry table_;
};

/// Two quantities.
std::array<double, 2> pairIn(const Entry& entry, Dimension dimension, double least, double most);

/// In pixels, of two lengths.
Point placeIn(const Entry& entry, double pixelSize);

}  // namespace heatwake

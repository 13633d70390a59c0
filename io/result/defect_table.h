#pragma once

#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/data/indication.h"

namespace heatwake {

/// The indications, or the readings of a graph, as people read them, on the terminal and in the report.
struct DefectTable {
  struct Column {
    std::string heading;
    std::string unit;
    bool numeric = true;
  };
  /// Explains a dash or a flag, once.
  struct Note {
    std::string subject;
    std::string text;
  };

  std::vector<Column> columns;
  std::vector<std::vector<std::string>> rows;
  std::vector<Note> missing;
  std::vector<Note> flags;
};

/// Lateral sizes are in millimetres if there is a pixel size, and otherwise in pixels.
DefectTable defectTable(const Indications& indications, std::optional<double> pixelSize);

}  // namespace heatwake

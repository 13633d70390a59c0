#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "heatwake/io/report/chart_layout.h"

namespace heatwake::validation {

/// Markdown, and the charts that it shows.
class Page {
 public:
  explicit Page(std::filesystem::path folder) : folder_(std::move(folder)) {}

  void paragraph(const std::string& text);
  void table(const std::vector<std::string>& headings);
  void row(const std::vector<std::string>& cells);
  void chart(const std::string& name, const Chart& figure);
  /// Writes qualify/validation.md, and the charts into images/.
  void save() const;

 private:
  std::filesystem::path folder_;
  std::string text_;
  std::vector<std::pair<std::string, std::string>> charts_;
};

std::string agreement(bool holds);
/// A share as a signed percentage, or "none" for NaN.
std::string percent(double share);

void addSainteysTrends(Page& page);
void addSainteysTable(Page& page);
void addRajicsPlate(Page& page);
void addCernuschisHoles(Page& page);
void addAdverseShots(Page& page);

}  // namespace heatwake::validation

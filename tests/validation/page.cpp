#include "page.h"

#include <cmath>

#include <fmt/format.h>

#include "heatwake/core/support/save_text.h"
#include "heatwake/io/report/svg.h"

namespace heatwake::validation {

void Page::paragraph(const std::string& text) { text_ += (text_.empty() ? "" : "\n") + text + "\n"; }

void Page::table(const std::vector<std::string>& headings) {
  text_ += "\n";
  row(headings);
  text_ += fmt::format("|{}|\n", fmt::join(std::vector<std::string>(headings.size(), "---"), "|"));
}

void Page::row(const std::vector<std::string>& cells) {
  text_ += fmt::format("| {} |\n", fmt::join(cells, " | "));
}

void Page::chart(const std::string& name, const Chart& figure) {
  charts_.emplace_back(fmt::format("images/validation-{}.svg", name), svgOf(layOut(figure)));
  paragraph(fmt::format("![{}](../{})", figure.title, charts_.back().first));
}

void Page::save() const {
  std::filesystem::create_directories(folder_ / "images");
  for (const auto& [file, svg] : charts_) {
    saveText(folder_ / file, svg);
  }
  std::filesystem::create_directories(folder_ / "qualify");
  saveText(folder_ / "qualify" / "validation.md", text_);
}

std::string agreement(bool holds) { return holds ? "agrees" : "**does not**"; }

std::string percent(double share) {
  // Adding zero drops the sign of a share that rounds to nothing.
  return std::isnan(share) ? "none" : fmt::format("{:+.1f} %", std::round(1000 * share) / 10 + 0.0);
}

}  // namespace heatwake::validation

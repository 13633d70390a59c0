#pragma once

#include <string>
#include <string_view>

// Other people's text, made fit to be written.

namespace heatwake {

/// Valid UTF-8 without control characters other than tab and line feed. What is not becomes U+FFFD.
std::string printable(std::string_view text);

/// Quoted, with an apostrophe before whatever a spreadsheet would take for a formula. That includes text
/// after a semicolon, tab or line feed, where a spreadsheet set to another separator begins a cell.
std::string csvText(std::string_view text);

}  // namespace heatwake

#include "heatwake/core/text/lines.h"

#include "heatwake/core/support/error.h"
#include "heatwake/core/support/limits.h"
#include "heatwake/core/support/text_file.h"
#include "heatwake/core/text/cells.h"

namespace heatwake {
namespace {

/// DOS ends a file with 0x1A.
constexpr std::string_view betweenValues = ",; \t\"\x1A";

}  // namespace

NarrowText narrowText(const std::filesystem::path& file, std::string_view bytes,
                      std::shared_ptr<const void> owner) {
  if (wideEncodingOf(bytes).empty()) {
    return {bytes, std::move(owner)};
  }
  const auto decoded = std::make_shared<const std::string>(decodeText(bytes, file.string()));
  return {*decoded, decoded, true};
}

std::vector<Line> splitLines(std::string_view text, const std::filesystem::path& file) {
  text.remove_prefix(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
  std::vector<Line> lines;
  while (!text.empty()) {
    std::string_view run = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(run.size() + 1, text.size()));
    do {
      lines.push_back({run.substr(0, run.find('\r')), static_cast<int>(lines.size()) + 1});
      if (lines.back().text.size() > maxLineBytes || lines.size() > maxLines) {
        throw InputError(
            "{}, line {}: text may have {} lines of {} MB each; export a row a line, or a binary format.",
            file.string(), lines.size(), maxLines, maxLineBytes >> 20);
      }
      run.remove_prefix(std::min(lines.back().text.size() + 1, run.size()));
    } while (!run.empty() && run != "\r");  // a CRLF written in text mode has two returns
  }
  return lines;
}

bool isHollow(std::string_view line) {
  return line.find_first_not_of(betweenValues) == std::string_view::npos;
}

bool isComment(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of(" \t\""), line.size()));
  return (line.starts_with('#') || line.starts_with('%') || line.starts_with("//")) &&
         !meansNoValue(line.substr(0, line.find_first_of(betweenValues)));
}

bool looksNumeric(std::string_view line) {
  if (isComment(line)) {
    return false;
  }
  constexpr int enough = 24;
  int numbers = 0;
  int words = 0;
  for (auto at = line.find_first_not_of(betweenValues);
       at != std::string_view::npos && numbers + words < enough;) {
    const std::string_view token = line.substr(at, line.find_first_of(betweenValues, at) - at);
    if (token.find('=') != std::string_view::npos) {
      return false;
    }
    ++(cellValue(token, {.grouped = true}) ? numbers : words);
    at = line.find_first_not_of(betweenValues, at + token.size());
  }
  return numbers > words;
}

}  // namespace heatwake

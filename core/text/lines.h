#pragma once

#include <filesystem>
#include <memory>
#include <string_view>
#include <vector>

namespace heatwake {

struct Line {
  std::string_view text;  ///< without its end
  int number = 0;         ///< from 1
};

/// A text file, in an encoding whose digits and separators are ASCII: UTF-16 and UTF-32 become UTF-8, and all
/// else is left as it is, since only the few lines with words need decoding.
struct NarrowText {
  std::string_view view;
  std::shared_ptr<const void> owner;  ///< keeps the view alive
  bool converted = false;
};

NarrowText narrowText(const std::filesystem::path& file, std::string_view bytes,
                      std::shared_ptr<const void> owner);

/// At "\n", "\r\n" or "\r". A byte-order mark is left out. Throws InputError beyond the limits.
std::vector<Line> splitLines(std::string_view text, const std::filesystem::path& file);

/// Nothing but blanks, separators and quotation marks.
bool isHollow(std::string_view line);

bool isComment(std::string_view line);

/// Mostly numbers, whatever parts them.
bool looksNumeric(std::string_view line);

}  // namespace heatwake

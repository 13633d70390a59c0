#include "heatwake/core/text/safe_text.h"

#include <boost/locale/utf.hpp>

namespace heatwake {

std::string printable(std::string_view text) {
  namespace utf = boost::locale::utf;
  std::string clean;
  for (const char* next = text.begin(); next != text.end();) {
    const char* const first = next;
    const utf::code_point point = utf::utf_traits<char>::decode(next, text.end());
    if (point == utf::illegal || point == utf::incomplete) {
      next = first + 1;
    }
    if (point == '\r') {
      continue;
    }
    const bool control = (point < 0x20 && point != '\n' && point != '\t') || (point >= 0x7F && point < 0xA0);
    // XML has no place for U+FFFE and U+FFFF.
    const bool noCharacter = point == 0xFFFE || point == 0xFFFF || point > 0x10FFFF;
    clean += control || noCharacter ? std::string_view("\uFFFD") : std::string_view(first, next);
  }
  return clean;
}

std::string csvText(std::string_view text) {
  std::string cell;
  bool mayBeginCell = true;
  for (const char letter : printable(text)) {
    const auto among = [&](std::string_view letters) { return letters.find(letter) != std::string::npos; };
    if (mayBeginCell && among("=+-@")) {
      cell += '\'';
    }
    cell.append(letter == '"' ? 2 : 1, letter);
    mayBeginCell = among(";\t\n") || (mayBeginCell && among(" \""));
  }
  return cell.empty() ? cell : '"' + cell + '"';
}

}  // namespace heatwake

#include "heatwake/io/report/markup.h"

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <fmt/core.h>

#include "heatwake/io/result/wording.h"

namespace heatwake {

std::string escaped(std::string_view text) {
  constexpr std::string_view special = "&<>\"'";
  std::string markup;
  for (const char letter : printable(text)) {
    if (special.find(letter) == std::string_view::npos) {
      markup += letter;
    } else {
      markup += fmt::format("&#{};", int{letter});
    }
  }
  return markup;
}

std::string hexOf(Colour colour) {
  return fmt::format("#{:02x}{:02x}{:02x}", colour.red, colour.green, colour.blue);
}

std::string base64Of(const std::string& bytes) {
  namespace iterators = boost::archive::iterators;
  using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  std::string text(Encoder(bytes.data()), Encoder(bytes.data() + bytes.size()));
  return text.append((4 - text.size() % 4) % 4, '=');
}

}  // namespace heatwake

#include "heatwake/io/report/document.h"

#include <array>

namespace heatwake {

std::pair<Colour, Colour> coloursOf(Document::Tone tone) {
  constexpr std::array<std::pair<Colour, Colour>, 4> colours = {{{{58, 68, 86}, {243, 245, 248}},
                                                                 {{27, 110, 69}, {237, 248, 241}},
                                                                 {{143, 86, 0}, {255, 243, 217}},
                                                                 {{176, 40, 31}, {253, 241, 239}}}};
  return colours.at(static_cast<std::size_t>(tone));
}

}  // namespace heatwake

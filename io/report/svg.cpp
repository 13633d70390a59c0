#include "heatwake/io/report/svg.h"

#include <array>

#include <fmt/core.h>

#include "heatwake/io/report/markup.h"
#include "heatwake/io/report/png_picture.h"

namespace heatwake {
namespace {

std::string paintAttributes(std::string_view property, Colour colour) {
  if (colour.opacity == 0) {
    return fmt::format(R"( {}="none")", property);
  }
  const std::string paint = fmt::format(R"( {}="{}")", property, hexOf(colour));
  return paint + (colour.opacity == 255
                      ? ""
                      : fmt::format(R"( {}-opacity="{:.2f}")", property, colour.opacity / 255.0));
}

std::string penAttributes(const Drawing::Pen& pen) {
  return pen.colour.opacity == 0
             ? ""
             : paintAttributes("stroke", pen.colour) + fmt::format(R"( stroke-width="{:g}")", pen.width);
}

std::string boxAttributes(const Drawing::Box& box) {
  return fmt::format(R"( x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}")", box.left, box.top, box.width,
                     box.height);
}

std::string svgElement(const Drawing::Lines& lines) {
  std::string path;
  for (const auto& run : lines.runs) {
    char command = 'M';
    for (const Point point : run) {
      path += fmt::format("{}{:.1f} {:.1f}", command, point.x, point.y);
      command = 'L';
    }
    path += lines.closed ? "Z" : "";
  }
  return fmt::format(R"(<path d="{}" fill="none"{}/>)", path, penAttributes(lines.pen));
}

std::string svgElement(const Drawing::Rectangle& rectangle) {
  return fmt::format(R"(<rect{} rx="{:g}"{}{}/>)", boxAttributes(rectangle.box), rectangle.cornerRadius,
                     paintAttributes("fill", rectangle.fill), penAttributes(rectangle.pen));
}

std::string svgElement(const Drawing::Picture& picture) {
  return fmt::format(
      R"(<image{} preserveAspectRatio="none"{} xlink:href="data:image/png;base64,{}"/>)",
      boxAttributes(picture.box),
      picture.smooth ? "" : R"( image-rendering="optimizeSpeed" style="image-rendering:pixelated")",
      base64Of(pngOf(picture.pixels)));
}

std::string svgElement(const Drawing::Text& text) {
  constexpr std::array anchors{"start", "middle", "end"};
  // An offset, since not every viewer knows dominant-baseline.
  const double baseline = text.at.y + 0.35 * text.size;
  const std::string turn =
      text.upwards ? fmt::format(" transform=\"rotate(-90 {:.1f} {:.1f})\"", text.at.x, text.at.y) : "";
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" font-size="{:g}" text-anchor="{}"{}{}{}>{}</text>)",
                     text.at.x, baseline, text.size, anchors.at(static_cast<std::size_t>(text.anchor)),
                     paintAttributes("fill", text.colour), text.bold ? R"( font-weight="600")" : "", turn,
                     escaped(text.text));
}

}  // namespace

std::string svgOf(const Drawing& drawing, bool withLinks) {
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" )"
      R"(width="{0:g}" height="{1:g}" viewBox="0 0 {0:g} {1:g}" stroke-linejoin="round" )"
      R"(font-family="'Segoe UI', Roboto, Helvetica, Arial, sans-serif"><title>{2}</title>)",
      drawing.width, drawing.height, escaped(drawing.title));
  svg += svgElement(Drawing::Rectangle{{0, 0, drawing.width, drawing.height}, drawing.background});
  for (const Drawing::Shape& shape : drawing.shapes) {
    svg += '\n' + std::visit([](const auto& held) { return svgElement(held); }, shape);
  }
  for (std::size_t index = 0; withLinks && index < drawing.links.size(); ++index) {
    const auto& [area, anchor] = drawing.links[index];
    svg += fmt::format("\n<a href=\"#{0}\" aria-label=\"{0}\" pointer-events=\"all\">{1}</a>",
                       escaped(anchor), svgElement(Drawing::Lines{{area}, {}, true}));
  }
  return svg + "\n</svg>\n";
}

}  // namespace heatwake

#include "heatwake/io/report/print/canvas.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "heatwake/io/report/png_picture.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;
constexpr double pangoUnit = PANGO_SCALE;

/// Without hinting, so that text measures the same at every scale.
PangoContext* textContext() {
  thread_local const std::shared_ptr<PangoContext> context = [] {
    std::shared_ptr<PangoContext> made(pango_font_map_create_context(pango_cairo_font_map_get_default()),
                                       g_object_unref);
    const std::shared_ptr<cairo_font_options_t> options(cairo_font_options_create(),
                                                        cairo_font_options_destroy);
    cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(made.get(), options.get());
    pango_context_set_round_glyph_positions(made.get(), FALSE);
    return made;
  }();
  return context.get();
}

void setColour(cairo_t* canvas, Colour colour) {
  cairo_set_source_rgba(canvas, colour.red / 255.0, colour.green / 255.0, colour.blue / 255.0,
                        colour.opacity / 255.0);
}

void stroke(cairo_t* canvas, const Drawing::Pen& pen) {
  if (pen.colour.opacity > 0) {
    setColour(canvas, pen.colour);
    cairo_set_line_width(canvas, pen.width);
    cairo_set_line_join(canvas, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(canvas);
  }
  cairo_new_path(canvas);
}

void paintShape(cairo_t* canvas, const Drawing::Lines& lines) {
  for (const auto& run : lines.runs) {
    cairo_new_sub_path(canvas);
    for (const Point point : run) {
      cairo_line_to(canvas, point.x, point.y);
    }
    if (lines.closed) {
      cairo_close_path(canvas);
    }
  }
  stroke(canvas, lines.pen);
}

void paintShape(cairo_t* canvas, const Drawing::Rectangle& rectangle) {
  const Drawing::Box& box = rectangle.box;
  const double radius = rectangle.cornerRadius;
  for (int corner = 0; corner < 4; ++corner) {
    cairo_arc(canvas, corner == 0 || corner == 3 ? box.right() - radius : box.left + radius,
              corner < 2 ? box.bottom() - radius : box.top + radius, radius, corner * std::numbers::pi / 2,
              (corner + 1) * std::numbers::pi / 2);
  }
  cairo_close_path(canvas);
  if (rectangle.fill.opacity > 0) {
    setColour(canvas, rectangle.fill);
    cairo_fill_preserve(canvas);
  }
  stroke(canvas, rectangle.pen);
}

/// Cairo holds no picture with a side of 32768 pixels, and no page could show one.
Raster<Colour> thinnedForCairo(const Raster<Colour>& pixels) {
  constexpr int longestSide = 8192;
  Raster<Colour> thinned(std::min(pixels.width, longestSide), std::min(pixels.height, longestSide));
  for (int y = 0; y < thinned.height; ++y) {
    for (int x = 0; x < thinned.width; ++x) {
      thinned(x, y) = pixels(static_cast<int>((x + 0.5) * pixels.width / thinned.width),
                             static_cast<int>((y + 0.5) * pixels.height / thinned.height));
    }
  }
  return thinned;
}

void paintShape(cairo_t* canvas, const Drawing::Picture& picture) {
  const Raster<Colour> pixels = thinnedForCairo(picture.pixels);
  const Surface image(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, pixels.width, pixels.height),
                      cairo_surface_destroy);
  std::ranges::transform(
      pixels.pixels, reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(image.get())),
      [](Colour colour) {
        const auto premultiplied = [=](unsigned channel) { return channel * colour.opacity / 255; };
        return unsigned{colour.opacity} << 24U | premultiplied(colour.red) << 16U |
               premultiplied(colour.green) << 8U | premultiplied(colour.blue);
      });
  cairo_surface_mark_dirty(image.get());
  cairo_save(canvas);
  cairo_translate(canvas, picture.box.left, picture.box.top);
  cairo_scale(canvas, picture.box.width / pixels.width, picture.box.height / pixels.height);
  cairo_set_source_surface(canvas, image.get(), 0, 0);
  cairo_pattern_set_filter(cairo_get_source(canvas),
                           picture.smooth ? CAIRO_FILTER_GOOD : CAIRO_FILTER_NEAREST);
  cairo_rectangle(canvas, 0, 0, pixels.width, pixels.height);
  cairo_fill(canvas);
  cairo_restore(canvas);
}

void paintShape(cairo_t* canvas, const Drawing::Text& text) {
  const SetText set(text.text, {text.size, text.colour, text.bold});
  cairo_save(canvas);
  cairo_translate(canvas, text.at.x, text.at.y);
  cairo_rotate(canvas, text.upwards ? -std::numbers::pi / 2 : 0);
  set.paint(canvas, {-set.width() * static_cast<int>(text.anchor) / 2, 0.35 * text.size - set.baseline()});
  cairo_restore(canvas);
}

}  // namespace

SetText::SetText(std::string_view text, TextStyle style, double width, int mostLines, bool toTheRight)
    : layout_(pango_layout_new(textContext()), g_object_unref), colour_(style.colour) {
  const std::shared_ptr<PangoFontDescription> font(
      pango_font_description_from_string("Liberation Sans, Arial, DejaVu Sans, sans-serif"),
      pango_font_description_free);
  pango_font_description_set_absolute_size(font.get(), style.size * pangoUnit);
  pango_font_description_set_weight(font.get(), style.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  PangoLayout* layout = layout_.get();
  pango_layout_set_font_description(layout, font.get());
  // A hyphen that Pango added would read as part of a serial number or a checksum.
  const std::shared_ptr<PangoAttrList> attributes(pango_attr_list_new(), pango_attr_list_unref);
  pango_attr_list_insert(attributes.get(), pango_attr_insert_hyphens_new(FALSE));
  pango_layout_set_attributes(layout, attributes.get());
  std::string plain = printable(text);
  if (mostLines > 0 || width <= 0) {
    std::ranges::replace(plain, '\n', ' ');
  }
  pango_layout_set_text(layout, plain.c_str(), -1);
  pango_layout_set_spacing(layout, static_cast<int>(0.25 * style.size * pangoUnit));
  pango_layout_set_auto_dir(layout, FALSE);
  if (width > 0) {
    pango_layout_set_width(layout, static_cast<int>(width * pangoUnit));
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_alignment(layout, toTheRight ? PANGO_ALIGN_RIGHT : PANGO_ALIGN_LEFT);
  }
  if (mostLines > 0) {
    pango_layout_set_height(layout, -mostLines);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
  }
}

double SetText::width() const {
  int width = 0;
  pango_layout_get_size(layout_.get(), &width, nullptr);
  return width / pangoUnit;
}

double SetText::height() const {
  int height = 0;
  pango_layout_get_size(layout_.get(), nullptr, &height);
  return height / pangoUnit;
}

double SetText::baseline() const { return pango_layout_get_baseline(layout_.get()) / pangoUnit; }

int SetText::lineCount() const { return pango_layout_get_line_count(layout_.get()); }

double SetText::topOf(int line) const {
  if (line >= lineCount()) {
    return height();
  }
  PangoRectangle place{};
  pango_layout_index_to_pos(layout_.get(), pango_layout_get_line_readonly(layout_.get(), line)->start_index,
                            &place);
  return line == 0 ? 0 : place.y / pangoUnit;
}

void SetText::paint(cairo_t* canvas, Point corner, int first, int end) const {
  setColour(canvas, colour_);
  const double top = corner.y - topOf(first);
  const std::shared_ptr<PangoLayoutIter> lines(pango_layout_get_iter(layout_.get()), pango_layout_iter_free);
  for (int line = 0; line < end; ++line, pango_layout_iter_next_line(lines.get())) {
    if (line >= first) {
      PangoRectangle extent{};
      pango_layout_iter_get_line_extents(lines.get(), nullptr, &extent);
      cairo_move_to(canvas, corner.x + extent.x / pangoUnit,
                    top + pango_layout_iter_get_baseline(lines.get()) / pangoUnit);
      pango_cairo_show_layout_line(canvas, pango_layout_iter_get_line_readonly(lines.get()));
    }
  }
  cairo_new_path(canvas);
}

void paint(cairo_t* canvas, const Drawing::Shape& shape) {
  std::visit([&](const auto& held) { paintShape(canvas, held); }, shape);
}

void paint(cairo_t* canvas, const Drawing& drawing, Point corner, double scale) {
  cairo_save(canvas);
  cairo_translate(canvas, corner.x, corner.y);
  cairo_scale(canvas, scale, scale);
  for (const Drawing::Shape& shape : drawing.shapes) {
    paint(canvas, shape);
  }
  cairo_restore(canvas);
}

std::string renderedPng(const Drawing& drawing) {
  constexpr double scale = 2;
  Raster<Colour> picture(static_cast<int>(scale * drawing.width), static_cast<int>(scale * drawing.height));
  const Surface image(cairo_image_surface_create(CAIRO_FORMAT_RGB24, picture.width, picture.height),
                      cairo_surface_destroy);
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> canvas(cairo_create(image.get()), cairo_destroy);
  setColour(canvas.get(), drawing.background);
  cairo_paint(canvas.get());
  paint(canvas.get(), drawing, {}, scale);
  cairo_surface_flush(image.get());
  if (cairo_status(canvas.get()) != CAIRO_STATUS_SUCCESS) {
    throw std::runtime_error(std::string("Cannot draw a figure: ") +
                             cairo_status_to_string(cairo_status(canvas.get())));
  }
  const auto* words = reinterpret_cast<const std::uint32_t*>(cairo_image_surface_get_data(image.get()));
  std::transform(words, words + picture.size(), picture.pixels.begin(), [](std::uint32_t word) {
    return Colour{static_cast<std::uint8_t>(word >> 16U), static_cast<std::uint8_t>(word >> 8U),
                  static_cast<std::uint8_t>(word)};
  });
  return pngOf(picture);
}

}  // namespace heatwake

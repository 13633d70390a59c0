#pragma once

#include <memory>

#include <pango/pangocairo.h>

#include "heatwake/io/report/drawing.h"

namespace heatwake {

struct TextStyle {
  double size = 13;
  Colour colour{28, 35, 48};
  bool bold = false;
};

/// Text that is set in lines. It is never read as markup.
class SetText {
 public:
  /// Without a width, it is one line. Beyond `mostLines` it ends in an ellipsis.
  SetText(std::string_view text, TextStyle style, double width = 0, int mostLines = 0,
          bool toTheRight = false);

  double width() const;
  double height() const;
  double baseline() const;
  int lineCount() const;
  /// Where a line begins below the top; for lineCount(), the height.
  double topOf(int line) const;

  void paint(cairo_t* canvas, Point corner) const { paint(canvas, corner, 0, lineCount()); }
  /// The lines from `first` up to `end`, with the first one's top at the corner.
  void paint(cairo_t* canvas, Point corner, int first, int end) const;

 private:
  std::shared_ptr<PangoLayout> layout_;
  Colour colour_;
};

void paint(cairo_t* canvas, const Drawing::Shape& shape);
void paint(cairo_t* canvas, const Drawing& drawing, Point corner, double scale);

std::string renderedPng(const Drawing& drawing);

}  // namespace heatwake

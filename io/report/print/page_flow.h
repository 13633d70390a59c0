#pragma once

#include <functional>

#include "heatwake/io/report/document.h"
#include "heatwake/io/report/print/canvas.h"

namespace heatwake {

/// Pages that are filled from the top down, in CSS pixels. Nothing is painted until their number is known.
class PageFlow {
 public:
  using Painting = std::function<void(cairo_t*)>;

  struct Bookmark {
    std::string title;
    int page = 0;
    double top = 0;
    bool minor = false;
  };

  explicit PageFlow(PaperSize paper);

  /// The page within its margins.
  const Drawing::Box& body() const { return body_; }
  double y() const { return y_; }
  double room() const { return body_.bottom() - y_; }

  /// Begins a page, unless this one is still empty.
  void breakPage();
  /// Begins one unless there is this much room.
  void need(double height);
  /// Leaves a gap, except at the top of a page.
  void skip(double height);
  void advance(double height) { y_ += height; }

  void draw(Drawing::Shape shape);
  void draw(Painting painting) { pages_.back().push_back(std::move(painting)); }
  /// On this page, without moving on.
  void place(const SetText& text, Point corner);
  /// Line by line, over as many pages as it takes.
  void flow(const SetText& text, double left);
  void bookmark(std::string title, bool minor);

  std::string pdf(const Document& document) const;

 private:
  Drawing::Box page_;
  Drawing::Box body_;
  double y_;
  std::vector<std::vector<Painting>> pages_{1};
  std::vector<Bookmark> bookmarks_;
};

}  // namespace heatwake

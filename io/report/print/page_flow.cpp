#include "heatwake/io/report/print/page_flow.h"

#include <stdexcept>

#include <cairo-pdf.h>
#include <fmt/core.h>

#include "heatwake/core/support/version.h"
#include "heatwake/io/report/figure_style.h"

namespace heatwake {
namespace {

constexpr double pointsPerPixel = 0.75;
constexpr double margin = 56;

cairo_status_t append(void* bytes, const unsigned char* data, unsigned length) {
  static_cast<std::string*>(bytes)->append(data, data + length);
  return CAIRO_STATUS_SUCCESS;
}

}  // namespace

PageFlow::PageFlow(PaperSize paper)
    : page_(paper == PaperSize::a4 ? Drawing::Box{0, 0, 210 / 25.4 * 96, 297 / 25.4 * 96}
                                   : Drawing::Box{0, 0, 8.5 * 96, 11 * 96}),
      body_{margin, margin, page_.width - 2 * margin, page_.height - 2 * margin - 12},
      y_(body_.top) {}

void PageFlow::breakPage() {
  if (y_ > body_.top) {
    pages_.emplace_back();
    y_ = body_.top;
  }
}

void PageFlow::need(double height) {
  if (height > room()) {
    breakPage();
  }
}

void PageFlow::skip(double height) { y_ += y_ > body_.top ? height : 0; }

void PageFlow::draw(Drawing::Shape shape) {
  draw([own = std::move(shape)](cairo_t* canvas) { paint(canvas, own); });
}

void PageFlow::place(const SetText& text, Point corner) {
  draw([=](cairo_t* canvas) { text.paint(canvas, corner); });
}

void PageFlow::flow(const SetText& text, double left) {
  for (int first = 0; first < text.lineCount();) {
    // A lone line is not left behind.
    need(text.topOf(first + 2) - text.topOf(first));
    int end = first + 1;
    while (end < text.lineCount() && text.topOf(end + 1) - text.topOf(first) <= room()) {
      ++end;
    }
    draw([=, top = y_](cairo_t* canvas) { text.paint(canvas, {left, top}, first, end); });
    y_ += text.topOf(end) - text.topOf(first);
    first = end;
  }
}

void PageFlow::bookmark(std::string title, bool minor) {
  bookmarks_.push_back({std::move(title), static_cast<int>(pages_.size()), y_, minor});
}

std::string PageFlow::pdf(const Document& document) const {
  std::string bytes;
  const std::shared_ptr<cairo_surface_t> surface(
      cairo_pdf_surface_create_for_stream(append, &bytes, pointsPerPixel * page_.width,
                                          pointsPerPixel * page_.height),
      cairo_surface_destroy);
  cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_TITLE, printable(document.title).c_str());
  cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_CREATOR,
                                 fmt::format("heatwake {}", version()).c_str());
  const std::shared_ptr<cairo_t> canvas(cairo_create(surface.get()), cairo_destroy);
  cairo_scale(canvas.get(), pointsPerPixel, pointsPerPixel);
  const TextStyle small{10, figure_style::softInk};
  const SetText name(
      fmt::format("{}{}{}", document.company, document.company.empty() ? "" : " · ", document.title), small,
      body_.width - 110, 1);
  for (std::size_t page = 0; page < pages_.size(); ++page) {
    for (const Painting& painting : pages_[page]) {
      painting(canvas.get());
    }
    const double line = body_.bottom() + 16;
    paint(canvas.get(), Drawing::Lines{{{{body_.left, line}, {body_.right(), line}}}, {{221, 225, 232}, 1}});
    name.paint(canvas.get(), {body_.left, line + 6});
    SetText(fmt::format("Page {} of {}", page + 1, pages_.size()), small, body_.width, 1, true)
        .paint(canvas.get(), {body_.left, line + 6});
    cairo_show_page(canvas.get());
  }
  int parent = CAIRO_PDF_OUTLINE_ROOT;
  for (const Bookmark& mark : bookmarks_) {
    const int entry = cairo_pdf_surface_add_outline(
        surface.get(), mark.minor ? parent : CAIRO_PDF_OUTLINE_ROOT, printable(mark.title).c_str(),
        fmt::format("page={} pos=[0 {:.0f}]", mark.page, pointsPerPixel * (mark.top - 12)).c_str(), {});
    parent = mark.minor ? parent : entry;
  }
  cairo_surface_finish(surface.get());
  for (const cairo_status_t status : {cairo_status(canvas.get()), cairo_surface_status(surface.get())}) {
    if (status != CAIRO_STATUS_SUCCESS) {
      throw std::runtime_error(fmt::format("Cannot make the PDF: {}.", cairo_status_to_string(status)));
    }
  }
  return bytes;
}

}  // namespace heatwake

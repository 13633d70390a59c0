// Sets a document's blocks on pages.

#include <algorithm>
#include <span>

#include "heatwake/io/report/figure_style.h"
#include "heatwake/io/report/print/pdf_table.h"
#include "heatwake/io/report/printer.h"

namespace heatwake {
namespace {

using namespace figure_style;

constexpr TextStyle plainText{12.5, ink};
constexpr TextStyle smallText{10.5, softInk};
/// A lone figure shrinks to this share of its size before it goes to the next page.
constexpr double leastFigureShare = 0.5;

class Typesetter {
 public:
  explicit Typesetter(const Document& document)
      : document_(document), pages_(document.paper), body_(pages_.body()) {}

  std::string pdf() && {
    setHeader();
    for (; index_ < document_.blocks.size(); ++index_) {
      std::visit([this](const auto& block) { set(block); }, document_.blocks[index_]);
    }
    return pages_.pdf(document_);
  }

 private:
  void setHeader() {
    double taken = 0;
    if (const Raster<Colour>& logo = document_.logo; logo.size() > 0) {
      const double scale = std::min(44.0 / logo.height, 180.0 / logo.width);
      taken = scale * logo.width + 16;
      pages_.draw(Drawing::Picture{
          {body_.right() - scale * logo.width, body_.top, scale * logo.width, scale * logo.height},
          logo,
          true});
    }
    if (!document_.company.empty()) {
      pages_.flow(SetText(document_.company, {14, ink, true}, body_.width - taken, 2), body_.left);
      pages_.advance(10);
    }
    pages_.flow(SetText(document_.kind, {12, softInk}, body_.width - taken, 1), body_.left);
    pages_.advance(3);
    pages_.flow(SetText(document_.title, {characterCount(document_.title) > 90 ? 16.0 : 24.0, ink, true},
                        body_.width - taken, 2),
                body_.left);
    pages_.advance(12);

    constexpr std::size_t columns = 3;
    const double width = body_.width / columns;
    for (std::size_t first = 0; first < document_.facts.size(); first += columns) {
      double height = 0;
      for (std::size_t index = first; index < std::min(first + columns, document_.facts.size()); ++index) {
        const double left = body_.left + width * static_cast<double>(index - first);
        const SetText value(document_.facts[index].text, plainText, width - 14, 2);
        pages_.place(SetText(document_.facts[index].subject, smallText), {left, pages_.y()});
        pages_.place(value, {left, pages_.y() + 14});
        height = std::max(height, value.height());
      }
      pages_.advance(height + 21);
    }
  }

  /// A heading stays with the start of what it heads.
  double roomForWhatFollows() const {
    double room = 0;
    for (const Document::Block& block : std::span(document_.blocks).subspan(index_ + 1)) {
      if (const auto* figures = std::get_if<Document::Figures>(&block);
          figures != nullptr && !figures->items.empty() && (room == 0 || figures->items.size() > 1)) {
        // A flaw's charts keep their table with them.
        const double height = std::min(figures->items.front().drawing.height + 12, 330.0);
        const bool areEntries = !figures->items.front().anchor.empty();
        return room + (areEntries ? height + 80 : figures->items.size() > 2 ? 2 * height + 180 : height);
      }
      if (const auto* signatures = std::get_if<Document::Signatures>(&block)) {
        return room + 62 * static_cast<double>(signatures->roles.size());
      }
      if (room > 80 || (!std::holds_alternative<Document::Paragraph>(block) &&
                        !std::holds_alternative<Document::Heading>(block))) {
        break;
      }
      room += 30;
    }
    return 80;
  }

  void set(const Document::Heading& heading) {
    pages_.skip(heading.minor ? 16 : 24);
    pages_.need(26 + roomForWhatFollows());
    pages_.bookmark(heading.text, heading.minor);
    pages_.flow(SetText(heading.text, {heading.minor ? 13.5 : 17, ink, true}, body_.width, 3), body_.left);
  }

  void set(const Document::Paragraph& paragraph) {
    if (!paragraph.text.empty()) {
      pages_.skip(7);
      pages_.flow(SetText(paragraph.text, paragraph.small ? smallText : plainText, body_.width), body_.left);
    }
  }

  void set(const Document::Bullets& bullets) {
    for (const std::string& item : bullets.items) {
      pages_.skip(5);
      const SetText text(item, plainText, body_.width - 16);
      pages_.need(text.topOf(2));
      pages_.place(SetText("•", plainText), {body_.left + 3, pages_.y()});
      pages_.flow(text, body_.left + 16);
    }
  }

  void set(const Document::Terms& terms) {
    constexpr double subjectWidth = 165;
    for (const auto& [subject, words] : terms.items) {
      if (words.empty()) {
        continue;
      }
      pages_.skip(&subject == &terms.items.front().subject ? 8 : 5);
      const SetText name(subject, {11.5, softInk}, subjectWidth - 12, 6);
      const SetText text(words, {11.5, ink}, body_.width - subjectWidth);
      pages_.need(std::max(name.height(), text.topOf(2)));
      pages_.place(name, {body_.left, pages_.y()});
      pages_.flow(text, body_.left + subjectWidth);
      pages_.advance(std::max(name.height() - text.height(), 0.0));
    }
  }

  void set(const Document::Table& table) {
    pages_.skip(10);
    setTable(pages_, table);
    pages_.advance(2);
  }

  void set(const Document::Banner& banner) {
    const auto [accent, tint] = coloursOf(banner.tone);
    const double width = body_.width - 36;
    std::vector<SetText> texts = {SetText(banner.headline, {19, accent, true}, width, 2)};
    if (!banner.text.empty()) {
      texts.emplace_back(banner.text, plainText, width, 5);
    }
    for (const std::string& item : banner.items) {
      texts.emplace_back("•  " + item, TextStyle{11.5, ink}, width, 3);
    }
    double height = 18;
    std::ranges::for_each(texts, [&](const SetText& text) { height += text.height() + 4; });
    pages_.skip(6);
    pages_.need(height);
    pages_.draw(Drawing::Rectangle{{body_.left, pages_.y(), body_.width, height}, tint});
    pages_.draw(Drawing::Rectangle{{body_.left, pages_.y(), 5, height}, accent});
    pages_.advance(11);
    for (const SetText& text : texts) {
      pages_.place(text, {body_.left + 20, pages_.y()});
      pages_.advance(text.height() + 4);
    }
    pages_.advance(7);
  }

  void set(const Document::Figures& figures) {
    const std::size_t across = figures.items.size() == 1 && figures.items.front().anchor.empty() ? 1 : 2;
    const double width = body_.width / static_cast<double>(across);
    for (std::size_t first = 0; first < figures.items.size(); first += across) {
      const auto row =
          std::span(figures.items).subspan(first, std::min(across, figures.items.size() - first));
      double scale = 1;
      double height = 0;
      double captions = 0;
      for (const Document::Figure& figure : row) {
        scale = std::min(scale, width / figure.drawing.width);
        height = std::max(height, figure.drawing.height);
        captions = std::max(captions, figure.caption.empty() ? 0 : captionOf(figure, width).height() + 4);
      }
      pages_.skip(10);
      pages_.need((across == 1 && isOnFirstPage_ ? leastFigureShare
                   : across == 1                 ? 0.8
                                                 : 1) *
                      scale * height +
                  captions);
      scale = std::min(scale, (pages_.room() - captions) / height);
      double left = body_.left;
      for (const Document::Figure& figure : row) {
        pages_.draw([&figure, corner = Point{left, pages_.y()}, scale](cairo_t* canvas) {
          paint(canvas, figure.drawing, corner, scale);
        });
        pages_.place(captionOf(figure, width), {left, pages_.y() + scale * height + 4});
        left += width;
      }
      pages_.advance(scale * height + captions);
      isOnFirstPage_ = false;
    }
  }

  static SetText captionOf(const Document::Figure& figure, double width) {
    return {figure.caption, smallText, width - 14, 9};
  }

  void set(const Document::Signatures& signatures) {
    for (const std::string& role : signatures.roles) {
      pages_.need(62);
      pages_.advance(42);
      const double y = pages_.y();
      const SetText name(role, {12.5, ink, true}, 120, 2);
      pages_.place(name, {body_.left, y - name.height()});
      double left = body_.left + 130;
      for (const auto& [label, share] : {std::pair{"Name", 0.36}, {"Signature", 0.42}, {"Date", 0.22}}) {
        const double width = share * (body_.width - 130 + 16);
        pages_.draw(Drawing::Lines{{{{left, y}, {left + width - 16, y}}}, {ink, 0.8}});
        pages_.place(SetText(label, smallText), {left, y + 3});
        left += width;
      }
      pages_.advance(20);
    }
  }

  void set(Document::PageBreak /*unused*/) {
    pages_.breakPage();
    isOnFirstPage_ = false;
  }

  const Document& document_;
  PageFlow pages_;
  Drawing::Box body_;
  std::size_t index_ = 0;
  bool isOnFirstPage_ = true;
};

std::string typeset(const Document& document) { return Typesetter(document).pdf(); }

}  // namespace
}  // namespace heatwake

extern "C" [[gnu::visibility("default")]] const heatwake::Printer heatwakePrinter = {heatwake::typeset,
                                                                                     heatwake::renderedPng};

#include "heatwake/io/report/html.h"

#include <cmath>

#include "heatwake/core/support/error.h"
#include "heatwake/core/support/locations.h"
#include "heatwake/core/support/text_file.h"
#include "heatwake/io/report/markup.h"
#include "heatwake/io/report/png_picture.h"
#include "heatwake/io/report/svg.h"
#include "heatwake/io/result/digest.h"

namespace heatwake {
namespace {

// Each function here takes text and returns markup, except where a parameter is called `markup`.

/// This and the other builders give nothing for no content.
std::string wrapped(std::string_view tag, std::string_view style, std::string_view markup) {
  const std::string attribute = style.empty() ? "" : fmt::format(R"( class="{}")", style);
  return markup.empty() ? "" : fmt::format("<{0}{1}>{2}</{0}>\n", tag, attribute, markup);
}

std::string textElement(std::string_view tag, std::string_view text, std::string_view style = "") {
  return wrapped(tag, style, escaped(text));
}

std::string termList(const std::vector<Document::Term>& terms, std::string_view style) {
  std::string items;
  for (const auto& [subject, text] : terms) {
    items += text.empty() ? "" : wrapped("div", "", textElement("dt", subject) + textElement("dd", text));
  }
  return wrapped("dl", style, items);
}

/// What readout.js needs: 16-bit levels between two values, where a 0 is followed by a count of pixels
/// without one.
std::string readoutAttributes(const Document::Readout& readout, const Drawing::Box& plot) {
  float low = INFINITY;
  float high = -INFINITY;
  for (const float value : readout.values.pixels) {
    low = std::fmin(low, value);
    high = std::fmax(high, value);
  }
  std::vector<std::uint16_t> levels;
  bool inGap = false;
  for (const float value : readout.values.pixels) {
    if (std::isfinite(value)) {
      levels.push_back(1 + (high > low ? std::lround(65534.0 * (value - low) / (high - low)) : 0));
    } else if (inGap && levels.back() < 65535) {
      ++levels.back();
    } else {
      levels.insert(levels.end(), {0, 1});
    }
    inGap = !std::isfinite(value);
  }
  std::string bytes;
  for (const std::uint16_t level : levels) {
    bytes += {static_cast<char>(level % 256), static_cast<char>(level / 256)};
  }
  return fmt::format(
      R"( data-name="{}" data-unit="{}" data-place-unit="{}" data-frame="{:g} {:g} {:g} {:g} {} {} {:g} {:g} {:g} {:g} {:g} {:g}" data-levels="{}")",
      escaped(readout.name), escaped(readout.unit), escaped(readout.placeUnit), plot.left, plot.top,
      plot.width, plot.height, readout.values.width, readout.values.height, readout.unitsPerPixel, low, high,
      readout.origin.x, readout.origin.y, readout.ySign, base64Of(bytes));
}

std::string markupOf(const Document::Heading& heading) {
  return fmt::format("<{0} id=\"{1}\">{2}</{0}>\n", heading.minor ? "h3" : "h2", escaped(heading.anchor),
                     escaped(heading.text));
}

std::string markupOf(const Document::Paragraph& paragraph) {
  return textElement("p", paragraph.text, paragraph.small ? "key" : "");
}

std::string markupOf(const Document::Bullets& bullets) {
  std::string items;
  for (const std::string& item : bullets.items) {
    items += textElement("li", item);
  }
  return wrapped("ul", "", items);
}

std::string markupOf(const Document::Terms& terms) { return termList(terms.items, "terms"); }

std::string linkOf(const Document::Table& table, std::size_t row) {
  if (row < table.anchors.size()) {
    return '#' + escaped(table.anchors[row]);
  }
  std::string link;
  for (const unsigned char sign : row < table.files.size() ? table.files[row] : "") {
    const bool plain = (sign < 128 && std::isalnum(sign) != 0) ||
                       std::string_view("/.-_").find(sign) != std::string_view::npos;
    link += plain ? std::string(1, sign) : fmt::format("%{:02X}", sign);
  }
  return link;
}

std::string markupOf(const Document::Table& table) {
  const auto styleOf = [&](std::size_t column) { return table.columns[column].numeric ? "number" : "words"; };
  std::string head;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    head += fmt::format("<th class=\"{}\">{}{}</th>\n", styleOf(i), escaped(table.columns[i].heading),
                        textElement("small", table.columns[i].unit));
  }
  std::string body;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    std::string cells;
    for (std::size_t i = 0; i < table.rows[row].size(); ++i) {
      const std::string text = escaped(table.rows[row][i]);
      const std::string link = i == 0 ? linkOf(table, row) : "";
      cells += fmt::format(R"(<td class="{}">{}</td>)", styleOf(i),
                           link.empty() ? text : fmt::format(R"(<a href="{}">{}</a>)", link, text));
    }
    body += wrapped("tr", "", cells);
  }
  return body.empty()
             ? ""
             : wrapped("div", "scrolls",
                       wrapped("table", "",
                               wrapped("thead", "", wrapped("tr", "", head)) + wrapped("tbody", "", body)));
}

std::string markupOf(const Document::Banner& banner) {
  const auto [accent, tint] = coloursOf(banner.tone);
  return fmt::format("<section class=\"banner\" style=\"--accent:{};--tint:{}\">{}{}{}</section>\n",
                     hexOf(accent), hexOf(tint), textElement("h2", banner.headline),
                     textElement("p", banner.text), markupOf(Document::Bullets{banner.items}));
}

std::string markupOf(const Document::Figures& figures) {
  std::string markup;
  for (const Document::Figure& figure : figures.items) {
    markup += fmt::format("<figure{}{}>\n{}{}</figure>\n",
                          figure.anchor.empty() ? "" : fmt::format(R"( id="{}")", escaped(figure.anchor)),
                          figure.readout ? readoutAttributes(*figure.readout, figure.drawing.plot) : "",
                          svgOf(figure.drawing, true), textElement("figcaption", figure.caption));
  }
  return wrapped("div", "figures", markup);
}

std::string markupOf(const Document::Signatures& signatures) {
  std::string rows;
  for (const std::string& role : signatures.roles) {
    rows += wrapped("div", "",
                    textElement("strong", role) + "<span>Name</span><span>Signature</span><span>Date</span>");
  }
  return wrapped("div", "signatures", rows);
}

std::string markupOf(Document::PageBreak /*unused*/) { return "<hr class=\"page\">\n"; }

std::string headerOf(const Document& document) {
  const std::string logo =
      document.logo.size() == 0
          ? ""
          : fmt::format(R"(<img alt="" src="data:image/png;base64,{}">)", base64Of(pngOf(document.logo)));
  return wrapped("header", "",
                 wrapped("div", "letterhead", textElement("strong", document.company) + logo) +
                     textElement("p", document.kind, "kicker") + textElement("h1", document.title) +
                     termList(document.facts, "facts"));
}

}  // namespace

std::string htmlOf(const Document& document) {
  std::string body = headerOf(document);
  for (const Document::Block& block : document.blocks) {
    body += std::visit([](const auto& held) { return markupOf(held); }, block);
  }
  const std::string script = readSmallFile(shareFolder() / "report" / "readout.js");
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{}'">
<title>{}: {}</title>
<style>
{}</style>
</head>
<body>
{}<script>{}</script>
</body>
</html>
)",
                     base64Of(rawSha256Of(script)), escaped(document.title), escaped(document.kind),
                     readSmallFile(shareFolder() / "report" / "report.css"), wrapped("main", "", body),
                     script);
}

}  // namespace heatwake

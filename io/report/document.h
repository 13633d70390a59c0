#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "heatwake/io/report/drawing.h"
#include "heatwake/io/result/defect_table.h"

namespace heatwake {

enum class PaperSize { a4, letter };

/// What a report says, in order, for no format in particular. All of its strings are plain text.
struct Document {
  using Term = DefectTable::Note;

  struct Heading {
    std::string text;
    std::string anchor;  ///< letters, digits and hyphens
    bool minor = false;
  };

  struct Paragraph {
    std::string text;
    bool small = false;
  };

  struct Bullets {
    std::vector<std::string> items;
  };

  /// Each subject beside its text.
  struct Terms {
    std::vector<Term> items;
  };

  struct Table {
    std::vector<DefectTable::Column> columns;
    std::vector<std::vector<std::string>> rows;
    std::vector<std::string> anchors;  ///< that the rows lead to, if any
    std::vector<std::string> files;    ///< or, on a web page, files below it; empty for a row without one
  };

  enum class Tone { plain, good, doubtful, bad };

  struct Banner {
    Tone tone = Tone::plain;
    std::string headline;
    std::string text;
    std::vector<std::string> items;
  };

  /// The values under a map's picture, for a reader who can point at it.
  struct Readout {
    Image values;
    std::string name;
    std::string unit;
    double unitsPerPixel = 1;
    std::string placeUnit;
    Point origin;  ///< of the first pixel, in pixels
    double ySign = 1;
  };

  struct Figure {
    std::string name;  ///< of its files
    Drawing drawing;
    std::string caption;
    std::optional<Readout> readout;
    std::string anchor;  ///< if links lead to it
  };

  /// Side by side, as far as they fit.
  struct Figures {
    std::vector<Figure> items;
  };

  /// Lines to sign, each with room for a name and a date.
  struct Signatures {
    std::vector<std::string> roles;
  };

  /// What follows begins a page.
  struct PageBreak {};

  using Block =
      std::variant<Heading, Paragraph, Bullets, Terms, Table, Banner, Figures, Signatures, PageBreak>;

  std::string kind;  ///< "Thermography report"
  std::string title;
  std::string company;
  Raster<Colour> logo;
  std::vector<Term> facts;
  PaperSize paper = PaperSize::a4;
  std::vector<Block> blocks;

  void add(Block block) { blocks.push_back(std::move(block)); }
};

/// The colour of a banner's bar and headline, and that behind it.
std::pair<Colour, Colour> coloursOf(Document::Tone tone);

}  // namespace heatwake

#pragma once

#include "heatwake/core/setup/setup.h"
#include "heatwake/core/support/error.h"
#include "heatwake/core/text/cells.h"
#include "heatwake/core/text/lines.h"
#include "heatwake/core/text/notes.h"

namespace heatwake {

/// Rows that follow each other without a break.
struct RowBlock {
  std::size_t first = 0;  ///< in Sheet::rows
  std::size_t count = 0;
  Notes notes;  ///< in the lines before it
};

/// Where the numbers are in a text file, and how they are written. Every row has been counted, but none read.
struct Sheet {
  std::filesystem::path file;
  NarrowText text;
  std::string encoding;
  Dialect dialect;
  std::vector<std::string> preamble;  ///< the lines before the rows that are not hollow, decoded
  Notes notes;
  std::vector<Line> rows;
  std::vector<RowBlock> blocks;
  BlankLines blankLines = BlankLines::nothing;
  std::size_t columns = 0;  ///< up to the last that has a value in any row
  std::size_t cells = 0;    ///< with the empty ones after it
  bool wordsFirst = false;  ///< the first column holds words
  /// As in FLIR Tools' export: the first cell of a frame's top row names it, and that of the others is empty.
  bool framesAreNamed = false;
  bool lacksCorner = false;  ///< the first row is one cell short, as labels above labelled rows may be
  int skippedEmptyRow = 0;   ///< the line of one, between rows, that has separators only
  std::vector<std::string> warnings;
};

/// Throws InputError if the rows are ragged, cut or ambiguous.
Sheet readSheet(const std::filesystem::path& file, NarrowText text, const TextOptions& options);

/// For the cell, counted from 0, that readCells() could not read.
InputError notANumber(const std::filesystem::path& file, const Line& row, std::size_t cell,
                      const Dialect& dialect);

}  // namespace heatwake

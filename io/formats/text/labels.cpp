#include "heatwake/io/formats/text/labels.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace heatwake {
namespace {

using Series = std::vector<double>;

/// The outermost three rows or columns, from the edge inwards.
using Edge = std::array<Series, 3>;

/// So many pixels do not step evenly by accident.
constexpr std::size_t beyondChance = 8;

bool isKnown(double value) { return !std::isnan(value); }

struct Progression {
  double start = 0;
  double step = 0;
};

/// Within the rounding of printed coordinates. A few values may be missing.
std::optional<Progression> progressionOf(const Series& series) {
  std::vector<std::size_t> known;
  for (std::size_t i = 0; i < series.size(); ++i) {
    if (isKnown(series[i])) {
      known.push_back(i);
    }
  }
  if (known.size() < 2 || (series.size() - known.size()) * 8 > series.size()) {
    return std::nullopt;
  }
  const double step =
      (series[known.back()] - series[known.front()]) / static_cast<double>(known.back() - known.front());
  const double start = series[known.front()] - step * static_cast<double>(known.front());
  const bool even = std::ranges::all_of(known, [&](std::size_t i) {
    return std::abs(series[i] - start - step * static_cast<double>(i)) < 0.05 * std::abs(step);
  });
  return even ? std::optional(Progression{start, step}) : std::nullopt;
}

bool stepsEvenly(const Series& series) { return progressionOf(series).has_value(); }

bool countsUp(const Series& series) {
  const auto progression = progressionOf(series);
  return progression && progression->step == 1 && (progression->start == 0 || progression->start == 1);
}

/// A test pattern may count along its edge, but then carries on inwards as it began.
bool carriesOn(const Edge& edge) {
  for (std::size_t i = 0; i < edge[2].size(); ++i) {
    if (std::abs(edge[0][i] - 2 * edge[1][i] + edge[2][i]) > 1e-6) {
      return false;
    }
  }
  return !edge[2].empty() || stepsEvenly(edge[1]);
}

/// Whether the outermost series labels the others.
bool isLabelled(const Sheet& sheet, const Edge& edge, std::string_view which) {
  const Series& outer = edge[0];
  if (outer.size() < 3 || edge[1].empty() || !stepsEvenly(outer) || carriesOn(edge)) {
    return false;
  }
  if (countsUp(outer)) {
    const bool unlike =
        std::ranges::all_of(edge[1], [&](double value) { return !(value <= 2 * outer.back()); }) ||
        std::ranges::any_of(edge[1], [](double value) { return value > std::floor(value); });
    if (unlike || outer.size() >= beyondChance) {
      return true;
    }
  } else if (outer.size() < beyondChance || stepsEvenly(edge[1])) {
    return false;
  }
  throw InputError(
      "{}: the {} steps evenly from {} to {}, and may hold labels or pixels; set input.labels to "
      "\"none\", \"rows\", \"columns\" or \"both\", or name the columns of a table with input.columns.",
      sheet.file.string(), which, outer.front(), outer.back());
}

/// NaN for what is no number.
Series leadingValues(const Sheet& sheet, const Line& row, std::size_t skip, std::size_t count) {
  Series values(count, noValue);
  readCells(row.text, sheet.dialect, skip, values);
  return values;
}

Edge topEdge(const Sheet& sheet, std::size_t skip) {
  Edge edge;
  for (std::size_t i = 0; i < std::min(edge.size(), sheet.rows.size()); ++i) {
    edge[i] = leadingValues(sheet, sheet.rows[i], skip, sheet.columns - skip);
  }
  return edge;
}

/// Of the first frame, with its labels.
std::size_t heightOf(const Sheet& sheet) {
  return sheet.blankLines == BlankLines::frames ? sheet.blocks.front().count : sheet.rows.size();
}

Edge leftEdge(const Sheet& sheet, std::size_t skip) {
  Edge edge;
  for (std::size_t row = skip; row < heightOf(sheet); ++row) {
    const Series values = leadingValues(sheet, sheet.rows[row], 0, std::min(edge.size(), sheet.columns));
    for (std::size_t i = 0; i < values.size(); ++i) {
      edge[i].push_back(values[i]);
    }
  }
  return edge;
}

/// Empty unless two columns of pixels would remain.
Edge rightEdge(const Sheet& sheet, const Margins& margins) {
  Edge edge;
  if (sheet.columns < margins.left + edge.size()) {
    return edge;
  }
  for (std::size_t row = margins.top; row + margins.bottom < heightOf(sheet); ++row) {
    const Series values = leadingValues(sheet, sheet.rows[row], sheet.columns - edge.size(), edge.size());
    for (std::size_t i = 0; i < edge.size(); ++i) {
      edge[i].push_back(values[edge.size() - 1 - i]);
    }
    // A frame's pixels soon show what they are, and finding the end of every row would slow it.
    if (edge[0].size() == 2 * beyondChance && std::ranges::all_of(edge[0], isKnown) &&
        !stepsEvenly(edge[0])) {
      return {};
    }
  }
  return edge;
}

/// Empty unless two rows of pixels would remain.
Edge bottomEdge(const Sheet& sheet, const Margins& margins) {
  Edge edge;
  const std::size_t height = heightOf(sheet);
  for (std::size_t i = 0; i < edge.size() && height >= margins.top + edge.size(); ++i) {
    edge[i] = leadingValues(sheet, sheet.rows[height - 1 - i], margins.left,
                            sheet.columns - margins.left - margins.right);
  }
  return edge;
}

Margins leadingMargins(const Sheet& sheet) {
  const Line& first = sheet.rows.front();
  if (sheet.lacksCorner) {
    const bool labels = stepsEvenly(leadingValues(sheet, first, 0, sheet.columns - 1)) &&
                        (sheet.wordsFirst || stepsEvenly(leftEdge(sheet, 1)[0]));
    return labels ? Margins{1, 1} : Margins{};
  }
  const std::string_view corner = splitCells(first.text, sheet.dialect).front();
  const bool openCorner = corner.empty() || !cellValue(corner, sheet.dialect);
  const Edge top = topEdge(sheet, 1);
  if (sheet.wordsFirst) {
    const bool labels = stepsEvenly(top[0]) && (corner.empty() || (top[0].size() > 2 && !carriesOn(top)));
    return {labels ? 1U : 0U, 1};
  }
  const Edge left = leftEdge(sheet, 1);
  // An empty corner may be a bad pixel of a test pattern, too.
  if (stepsEvenly(top[0]) && stepsEvenly(left[0]) &&
      (openCorner ? top[2].empty() || !carriesOn(top)
                  : isLabelled(sheet, top, "first row") && isLabelled(sheet, left, "first column"))) {
    return {1, 1};
  }
  const std::size_t above = isLabelled(sheet, topEdge(sheet, 0), "first row") ? 1 : 0;
  return {above, isLabelled(sheet, leftEdge(sheet, above), "first column") ? 1U : 0U};
}

Margins marginsOf(const Sheet& sheet) {
  Margins margins = leadingMargins(sheet);
  // Where the last row and column are both labels, their corner belongs to neither.
  margins.bottom =
      isLabelled(sheet, bottomEdge(sheet, {margins.top, margins.left, 0, 1}), "last row") ? 1 : 0;
  margins.right = isLabelled(sheet, rightEdge(sheet, margins), "last column") ? 1 : 0;
  return margins;
}

/// The labels are in the first row or column, unless only the last steps evenly.
Margins givenMargins(const Sheet& sheet, Labels given) {
  // Labels that are words were never taken for a row.
  const bool headed = !sheet.preamble.empty() && !sheet.lacksCorner &&
                      countCells(sheet.preamble.back(), sheet.dialect).filled == sheet.columns;
  Margins margins{(given == Labels::columns || given == Labels::both) && !headed ? 1U : 0U,
                  given == Labels::rows || given == Labels::both ? 1U : 0U};
  const auto onlyLast = [](Series first, Series last) {
    // Without the corners, which other labels may take.
    for (Series* series : {&first, &last}) {
      *series = series->size() > 4 ? Series(series->begin() + 1, series->end() - 1) : *series;
    }
    return stepsEvenly(last) && !stepsEvenly(first);
  };
  if (margins.left > 0 && !sheet.wordsFirst &&
      onlyLast(leftEdge(sheet, 0)[0], rightEdge(sheet, {margins.top})[0])) {
    std::swap(margins.left, margins.right);
  }
  if (margins.top > 0 && onlyLast(topEdge(sheet, margins.left)[0], bottomEdge(sheet, {0, margins.left})[0])) {
    std::swap(margins.top, margins.bottom);
  }
  return margins;
}

}  // namespace

Margins findLabels(const Sheet& sheet, std::optional<Labels> given) {
  Margins margins;
  if (sheet.framesAreNamed) {
    margins.left = 1;
  } else if (given) {
    margins = givenMargins(sheet, *given);
  } else if (!sheet.notes.fromHeatwake() && sheet.columns > 1) {
    margins = marginsOf(sheet);
  }
  if (sheet.lacksCorner && (margins.top == 0 || margins.left == 0)) {
    throw InputError(
        "{}, line {}: this row has {} values where others have {}; save the file again, or set input.labels "
        "to \"both\" if they are labels.",
        sheet.file.string(), sheet.rows.front().number, sheet.columns - 1, sheet.columns);
  }
  return margins;
}

}  // namespace heatwake

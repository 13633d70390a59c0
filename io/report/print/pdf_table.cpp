#include "heatwake/io/report/print/pdf_table.h"

#include <algorithm>
#include <numeric>

#include "heatwake/io/report/figure_style.h"

namespace heatwake {
namespace {

using namespace figure_style;

constexpr double usualSize = 11.5;
constexpr double columnGap = 12;
/// Words longer than this wrap before the size falls.
constexpr double shortWords = 86;
constexpr int mostCellLines = 40;

struct TableMeasure {
  double size = usualSize;
  double gap = columnGap;
  std::vector<double> widths;
};

TableMeasure measure(const Document::Table& table, double available) {
  const std::size_t count = table.columns.size();
  std::vector<double> wanted(count);
  std::vector<double> least(count);
  for (std::size_t column = 0; column < count; ++column) {
    const DefectTable::Column& own = table.columns[column];
    wanted[column] = std::max(SetText(own.heading, {usualSize, ink, true}).width(),
                              SetText(own.unit, {usualSize}).width());
    for (const auto& row : table.rows) {
      wanted[column] =
          std::max(wanted[column], SetText(row.at(column), {usualSize, ink, column == 0}).width());
    }
    wanted[column] += 1;
    least[column] = own.numeric ? wanted[column] : std::min(wanted[column], shortWords);
  }
  const double gaps = columnGap * static_cast<double>(count - 1);
  const double leastSum = std::reduce(least.begin(), least.end()) + gaps;
  const double wantedSum = std::reduce(wanted.begin(), wanted.end()) + gaps;
  const double scale = std::min(available / leastSum, 1.0);
  TableMeasure result{usualSize * scale, columnGap * scale, least};
  // What room is left goes to the longer words, in equal shares until each has enough; and then between the
  // columns.
  double spare = available - scale * leastSum;
  std::ranges::for_each(result.widths, [=](double& width) { width *= scale; });
  for (std::size_t pass = 0; pass < count; ++pass) {
    const double share =
        spare / std::max(1.0, std::inner_product(result.widths.begin(), result.widths.end(), wanted.begin(),
                                                 0.0, std::plus(), std::less()));
    for (std::size_t column = 0; column < count; ++column) {
      const double more = std::clamp(wanted[column] - result.widths[column], 0.0, std::max(share, 0.0));
      result.widths[column] += more;
      spare -= more;
    }
  }
  result.gap += std::clamp((available - wantedSum) / std::max(count - 1.0, 1.0), 0.0, 40.0);
  return result;
}

class TableSetter {
 public:
  TableSetter(PageFlow& pages, const Document::Table& table)
      : pages_(pages), table_(table), measure_(measure(table, pages.body().width)) {}

  void set() {
    // A short table stays in one piece.
    if (table_.rows.size() <= 8) {
      pages_.need(42 + 22.5 * static_cast<double>(table_.rows.size()));
    }
    bool headed = false;
    for (const auto& row : table_.rows) {
      const std::vector<SetText> cells = cellsOf([&](std::size_t column) { return row[column]; }, ink, 1);
      if (const double height = heightOf(cells) + (headed ? 8 : 50); height > pages_.room()) {
        pages_.breakPage();
        headed = false;
      }
      if (!headed) {
        setHeading();
        headed = true;
      }
      pages_.advance(4);
      setRow(cells);
      rule({{221, 225, 232}, 0.8});
    }
  }

 private:
  template <class TextOf>
  std::vector<SetText> cellsOf(TextOf textOf, Colour colour, std::size_t boldColumns) const {
    std::vector<SetText> cells;
    for (std::size_t column = 0; column < table_.columns.size(); ++column) {
      cells.emplace_back(textOf(column), TextStyle{measure_.size, colour, column < boldColumns},
                         measure_.widths[column], mostCellLines, table_.columns[column].numeric);
    }
    return cells;
  }

  static double heightOf(const std::vector<SetText>& cells) {
    return std::ranges::max(cells, {}, &SetText::height).height();
  }

  void setRow(const std::vector<SetText>& cells) {
    double left = pages_.body().left;
    for (std::size_t column = 0; column < cells.size(); ++column) {
      pages_.place(cells[column], {left, pages_.y()});
      left += measure_.widths[column] + measure_.gap;
    }
    pages_.advance(heightOf(cells));
  }

  void rule(Drawing::Pen pen) {
    pages_.advance(4);
    pages_.draw(
        Drawing::Lines{{{{pages_.body().left, pages_.y()}, {pages_.body().right(), pages_.y()}}}, pen});
  }

  void setHeading() {
    setRow(cellsOf([&](std::size_t column) { return table_.columns[column].heading; }, ink,
                   table_.columns.size()));
    if (!std::ranges::all_of(table_.columns, &std::string::empty, &DefectTable::Column::unit)) {
      setRow(cellsOf([&](std::size_t column) { return table_.columns[column].unit; }, softInk, 0));
    }
    rule({ink, 1.2});
  }

  PageFlow& pages_;
  const Document::Table& table_;
  TableMeasure measure_;
};

}  // namespace

void setTable(PageFlow& pages, const Document::Table& table) {
  if (!table.rows.empty()) {
    TableSetter(pages, table).set();
  }
}

}  // namespace heatwake

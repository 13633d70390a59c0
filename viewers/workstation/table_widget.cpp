#include "heatwake/viewers/workstation/table_widget.h"

#include <QHeaderView>
#include <algorithm>
#include <limits>

#include "heatwake/viewers/workstation/qt_values.h"

namespace heatwake::viewer {
namespace {

/// Sorts "10.2 ± 0.3" by its first number, and a dash last.
class NumberCell final : public QTableWidgetItem {
 public:
  using QTableWidgetItem::QTableWidgetItem;

  bool operator<(const QTableWidgetItem& other) const override { return numberIn(*this) < numberIn(other); }

 private:
  static double numberIn(const QTableWidgetItem& cell) {
    bool isNumber = false;
    const double number = cell.text().section(' ', 0, 0).toDouble(&isNumber);
    return isNumber ? number : std::numeric_limits<double>::infinity();
  }
};

}  // namespace

void showTable(QTableWidget& widget, const DefectTable& table, const QStringList& leading) {
  const QSignalBlocker silent(widget);
  widget.setSortingEnabled(false);
  widget.setColumnCount(0);
  widget.setRowCount(static_cast<int>(table.rows.size()));
  widget.setColumnCount(table.rows.empty() ? 0 : static_cast<int>(table.columns.size()));
  widget.setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  QHeaderView& header = *widget.horizontalHeader();
  header.setMinimumSectionSize(1);
  for (int column = 0; column < widget.columnCount(); ++column) {
    const auto& [heading, unit, numeric] = table.columns[column];
    const Qt::Alignment alignment = (numeric ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter;
    const QString indent = numeric ? "" : "  ";
    widget.setHorizontalHeaderItem(column, new QTableWidgetItem(indent + toQt(heading) + '\n' + toQt(unit)));
    widget.horizontalHeaderItem(column)->setTextAlignment(static_cast<int>(alignment));
    for (int row = 0; row < widget.rowCount(); ++row) {
      const QString text = indent + toQt(table.rows[row][column]);
      auto* cell = numeric ? new NumberCell(text) : new QTableWidgetItem(text);
      cell->setTextAlignment(static_cast<int>(alignment));
      cell->setData(Qt::UserRole, row);
      widget.setItem(row, column, cell);
    }
  }
  int place = 0;
  for (const QString& heading : leading) {
    const auto column =
        std::ranges::find(table.columns, heading.toStdString(), &DefectTable::Column::heading);
    if (column != table.columns.end() && !table.rows.empty()) {
      header.moveSection(header.visualIndex(static_cast<int>(column - table.columns.begin())), place++);
    }
  }
  widget.resizeColumnsToContents();
  for (int column = 0; column < widget.columnCount(); ++column) {
    widget.setColumnWidth(column, widget.columnWidth(column) + widget.fontMetrics().averageCharWidth());
  }
  widget.setSortingEnabled(true);
}

int selectedRowOf(const QTableWidget& widget) {
  const auto cells = widget.selectedItems();
  return cells.empty() ? -1 : cells.front()->data(Qt::UserRole).toInt();
}

void selectRowOf(QTableWidget& widget, int row) {
  if (row == selectedRowOf(widget)) {
    return;
  }
  const QSignalBlocker silent(widget);
  widget.clearSelection();
  for (int shown = 0; shown < widget.rowCount(); ++shown) {
    if (widget.item(shown, 0)->data(Qt::UserRole) == row) {
      widget.selectRow(shown);
    }
  }
}

}  // namespace heatwake::viewer

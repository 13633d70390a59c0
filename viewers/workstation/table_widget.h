#pragma once

#include <QTableWidget>

#include "heatwake/io/result/defect_table.h"

namespace heatwake::viewer {

/// Fills a table that sorts by any column. The columns with the `leading` headings are moved to the front.
void showTable(QTableWidget& widget, const DefectTable& table, const QStringList& leading);

/// Rows are named by their place in the DefectTable, however they are sorted. -1 is none.
int selectedRowOf(const QTableWidget& widget);
void selectRowOf(QTableWidget& widget, int row);

}  // namespace heatwake::viewer

#pragma once

#include "heatwake/io/report/print/page_flow.h"

namespace heatwake {

/// With its heading again on every page. Numbers stay on one line, in a smaller size if they must.
void setTable(PageFlow& pages, const Document::Table& table);

}  // namespace heatwake

#include "heatwake/io/formats/hdf5.h"

#include "heatwake/io/formats/mat.h"
#include "heatwake/io/simulation/heat_flow_file.h"

extern "C" const heatwake::Hdf5Module heatwakeHdf5 = {heatwake::openHdf5, heatwake::openMat,
                                                      heatwake::writeHdf5, heatwake::writeHeatFlow};

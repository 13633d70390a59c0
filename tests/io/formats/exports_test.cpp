#include "heatwake/io/formats/hdf5.h"
#include "heatwake/io/formats/npy.h"
#include "heatwake/io/formats/nrrd.h"
#include "heatwake/io/formats/tiff.h"
#include "heatwake/io/formats/vti.h"
#include "recordings.h"

// What other programs rely on in our files, and samples of version 1, which must always open.

namespace heatwake::testing {
namespace {

class Exports : public FormatTest {
 protected:
  static void expectLikeShot(const SequencePtr& copy) {
    EXPECT_THAT(allOf(*copy), ::testing::ElementsAre(300, 301, 302, 303));
    EXPECT_EQ(copy->info().dimension, Dimension::temperature);
    EXPECT_THAT(copy->info().times, ::testing::ElementsAre(0, 0.02));
    EXPECT_EQ(copy->info().pixelSize, 0.0005);
  }

  const std::vector<float> kelvin = {300, 301, 302, 303};
  const SequencePtr shot = sequenceInMemory({.width = 2,
                                             .height = 1,
                                             .frames = 2,
                                             .dimension = Dimension::temperature,
                                             .times = {0, 0.02},
                                             .pixelSize = 0.0005},
                                            kelvin);
  const std::string sidecar = file.filename().string() + ".json";
};

TEST_F(Exports, TheNpySidecarOfVersion1IsRead) {
  writeNpy(*shot, file, {});
  folder.write(sidecar, R"({"format": "heatwake-npy", "version": 1, "shape": [2, 1, 2],
      "first_frame_crc32": 2562010776, "unit": "K", "pixel_size_m": 0.0005, "times_s": [0.0, 0.02]})");
  expectLikeShot(openNpy(file, {}));
  folder.write(sidecar, R"({"format": "heatwake-npy", "version": 2})");
  EXPECT_THAT([&] { openNpy(file, {}); }, isRefusedWith("newer heatwake"));
  folder.write(sidecar, R"({"format": "heatwake-npy", "vers)");
  EXPECT_THAT([&] { openNpy(file, {}); }, isRefusedWith(".json is damaged"));
  folder.write(sidecar, R"({"unit": "K"})");
  EXPECT_EQ(openNpy(file, {})->info().dimension, Dimension::counts);
}

TEST_F(Exports, ASidecarDoesNotDescribeAnArrayThatReplacedItsOwn) {
  writeNpy(*shot, file, {});
  spoil(128);
  const SequencePtr changed = openNpy(file, {});
  EXPECT_EQ(changed->info().dimension, Dimension::counts);
  EXPECT_THAT(changed->info().warnings, warnsOf("the array has changed"));
}

TEST_F(Exports, TheHdf5OfVersion1IsRead) {
  expectLikeShot(openHdf5(HEATWAKE_TESTS_FOLDER "/io/formats/export_version_1.h5", {}));
}

TEST_F(Exports, TiffSpeaksToImageJ) {
  writeTiff(*shot, file, {});
  EXPECT_THAT(contentOf(file), ::testing::HasSubstr(R"(ImageJ=1.53t
frames=2
unit=cm
finterval=0.02
cf=0
c0=0
c1=1
vunit=K
heatwake={"format":"heatwake-tiff","frames":2,"pixel_size_m":0.0005,"times_s":[0.0,0.02],"unit":"K","version":1}
)"));
  expectLikeShot(openTiff(file, {}));
}

TEST_F(Exports, NrrdGivesVtkASpacingThoughNoneIsKnown) {
  writeNrrd(*sequenceInMemory({.width = 2, .height = 1, .frames = 2}, kelvin), file, {});
  EXPECT_THAT(contentOf(file), ::testing::HasSubstr("spacings: 1 1 1\nunits: \"\" \"\" \"\"\n"));
}

TEST_F(Exports, AnAppliedEmissivityIsRecordedAsInVersion1) {
  SequenceInfo info = shot->info();
  info.emissivityApplied = true;
  const SequencePtr surface = sequenceInMemory(info, kelvin);
  for (const auto& [write, note] :
       {std::pair(&writeTiff, R"("emissivity_applied":true)"),
        {&writeNrrd, "\nemissivity_applied:=1\n"},
        {&writeVti, R"("emissivity_applied" NumberOfTuples="1" format="ascii">1<)"}}) {
    write(*surface, file, {});
    EXPECT_THAT(contentOf(file), ::testing::HasSubstr(note));
  }
}

TEST_F(Exports, VtkImageDataIsThatOfVersion1) {
  writeVti(*shot, file, {});
  EXPECT_EQ(contentOf(file), R"(<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
  <ImageData WholeExtent="0 1 0 0 0 1" Origin="0 0 0" Spacing="0.5 0.5 0.02" Direction="1 0 0 0 -1 0 0 0 1">
    <FieldData>
      <DataArray type="Float64" Name="heatwake_version" NumberOfTuples="1" format="ascii">1</DataArray>
      <DataArray type="Float64" Name="pixel_size_m" NumberOfTuples="1" format="ascii">0.0005</DataArray>
      <DataArray type="Float64" Name="times_s" NumberOfTuples="2" format="ascii">0 0.02</DataArray>
    </FieldData>
    <Piece Extent="0 1 0 0 0 1">
      <PointData Scalars="temperature_K">
        <DataArray type="Float32" Name="temperature_K" format="appended" offset="0"/>
      </PointData>
    </Piece>
  </ImageData>
  <AppendedData encoding="raw">
   _)" + bytesOf(std::vector<std::uint64_t>{16}) +
                                 bytesOf(kelvin) + "\n  </AppendedData>\n</VTKFile>\n");
}

}  // namespace
}  // namespace heatwake::testing

#include "2_files/recordings/foreign.h"

#include "1_base/error.h"
#include "1_base/names.h"

#include <string.h>

#define AS_TABLE "export the channels as CSV or .npy"
#define AS_WAV "convert it to WAV or FLAC"

static const struct {
    size_t offset;
    const char *signature, *name, *advice;
} formats[] = {
    {0, "\xD0\xCF\x11\xE0", "a workbook (.xls) or another Office document", "save it as text (CSV)"},
    {0, "\x1F\x8B", "compressed with gzip", "unpack it with gunzip"},
    {4, "1AY&SY", "compressed with bzip2", "unpack it with bunzip2"},
    {0, "\3757zXZ", "compressed with xz", "unpack it with unxz"},
    {0, "\x28\xB5\x2F\xFD", "compressed with Zstandard", "unpack it with unzstd"},
    {0, "7z\xBC\xAF", "a 7-Zip archive", "unpack it"},
    {0, "\x89HDF", "an HDF5 file", "save the data set with h5py and numpy.save"},
    {0, "PAR1\x15", "a Parquet file", "convert it with pandas: read_parquet, then to_csv"},
    {0, "ARROW1", "an Arrow or Feather file", "convert it with pandas: read_feather, then to_csv"},
    {0, "TDSm", "a TDMS file of LabVIEW", AS_TABLE ", as npTDMS can"},
    {0, "SQLite format 3", "an SQLite database", "export the table as CSV"},
    {0, "\177ELF", "an ELF program or object", "give the C source of its array, or dump the array as text"},
    {0, "\x89PNG", "a PNG image", "export the samples themselves as CSV"},
    {0, "\xFF\xD8\xFF", "a JPEG image", "export the samples themselves as CSV"},
    {0, "GIF8", "a GIF image", "export the samples themselves as CSV"},
    {0, "II*", "a TIFF image", "export the samples themselves as CSV"},
    {0, "LOGG", "a binary log of Vector (BLF)", "convert it to .asc or .log, as python-can's can.logconvert does"},
    {0, "MDF     ", "an ASAM MDF file", AS_TABLE ", as asammdf can"},
    {0, "UnFinMF ", "an unfinalised ASAM MDF file", AS_TABLE ", as asammdf can"},
    {0, "OggS", "Ogg audio", AS_WAV},
    {8, "AIF", "AIFF audio", AS_WAV},
    {0, "riff\x2E\x91", "Wave64 audio", AS_WAV},
    {0, "caff", "CAF audio", AS_WAV},
};

static bool is_control(unsigned char byte)
{
    return !byte || (byte < ' ' && !strchr("\t\n\r\f\x1A\x1B", byte));
}

static bool is_plain_text(const sgc_input *input)
{
    for (size_t i = 0; i < input->head_size; i++)
        if (is_control(input->head[i]))
            return false;
    return true;
}

static bool refuse(const sgc_input *input, const char *name, const char *advice, sgc_error *error)
{
    return SGC_FAIL(error, "%s: %s, which is not read; %s", input->name, name, advice);
}

static bool refuse_zip(const sgc_input *input, sgc_error *error)
{
    bool arrays = sgc_has_ending(input->name, ".npz");
    for (size_t at = 30; at < input->head_size; at++)
        arrays = arrays || sgc_input_has(input, at, ".npy");
    if (arrays)
        return refuse(input, "a zip archive of NumPy (.npz)", "unzip it, and give one of its .npy files", error);
    return refuse(input, "a workbook (.xlsx, .ods) or another zip archive", "save or unpack it as text (CSV)", error);
}

bool sgc_refuse_foreign(const sgc_input *input, sgc_error *error)
{
    const unsigned char *head = input->head;
    if (sgc_input_has(input, 0, "%PDF-"))
        return refuse(input, "a PDF document", "export the samples themselves as CSV", error);
    /* A column may well be named LOGGER. */
    if (is_plain_text(input) && !sgc_input_has(input, 4, "1AY&SY"))
        return true;
    if (sgc_input_has(input, 0, "PK\3\4"))
        return refuse_zip(input, error);
    if (input->head_size > 2 && head[0] == 0x80 && head[1] >= 2 && head[1] <= 5 && head[2] &&
        strchr("\x95]}(c", head[2]))
        return refuse(input, "a Python pickle", "load it in Python, and save the array with numpy.save", error);
    if (input->head_size > 14 && sgc_input_has(input, 0, "BM") && memcmp(head + 6, "\0\0\0", 4) == 0)
        return refuse(input, "a BMP image", "export the samples themselves as CSV", error);
    for (size_t i = 0; i < SGC_COUNT(formats); i++)
        if (sgc_input_has(input, formats[i].offset, formats[i].signature))
            return refuse(input, formats[i].name, formats[i].advice, error);
    return true;
}

bool sgc_looks_binary(const sgc_input *input)
{
    size_t controls = 0, zeros = 0, high = 0, digits = 0;
    for (size_t i = 0; i < input->head_size; i++) {
        unsigned char byte = input->head[i];
        zeros += !byte;
        controls += byte && is_control(byte);
        high += byte >= 0x80;
        digits += byte >= '0' && byte <= '9';
    }
    if (sgc_input_has(input, 0, "\xFF\xFE") || sgc_input_has(input, 0, "\xFE\xFF"))
        return false;
    return controls >= 2 || (zeros && high > 2 + digits);
}

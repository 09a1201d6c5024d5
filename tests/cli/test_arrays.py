"""Golden data as NumPy, SciPy, C and test benches keep it is read value for value, or refused with the cause."""
import gzip
import io
import json
import pickle
import resource
import struct
import subprocess
import unittest
import zlib
from pathlib import Path

import numpy as np
import scipy.io
from harness import PROGRAM, CommandTest

SANITIZED = b"__asan_init" in Path(PROGRAM).read_bytes()
RAMP = np.arange(-3, 5)
MATRIX = np.array([[1, 20], [2, 30], [4, 25]])


def read(hints):
    return ["--read", hints] if hints else []


class ArrayTest(CommandTest):
    def put(self, data, name="a.dat"):
        (self.folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return name

    def samples(self, source, hints=""):
        """The default biquad passes its input on."""
        out, self.notes = self.command(0, ["run", "biquad", "--in", f"x=@{source}", *read(hints)])
        return [int(row.split(",")[1]) for row in out.splitlines()[1:]]

    def survey(self, source, hints=""):
        out, self.notes = self.command(0, ["inspect", source, "--json", *read(hints)])
        return json.loads(out)

    def ends(self, source, hints=""):
        return [(each["first"], each["last"]) for each in self.survey(source, hints)["channels"]]

    def refused(self, source, message, hints=""):
        limits = [] if SANITIZED else [(resource.RLIMIT_DATA, 64 << 20)]
        out, err = self.command(2, ["inspect", source, *read(hints)], limits=limits)
        self.assertRegex(err, message)
        self.assertEqual((out, err.count("\n")), ("", 1))
        return err

    def assert_piped(self, name, count, hints=""):
        done = subprocess.run([PROGRAM, "inspect", "-", "--json", *read(hints)], check=True,
                              input=(self.folder / name).read_bytes(), capture_output=True)
        self.assertEqual(json.loads(done.stdout)["samples"], count)


class NumPy(ArrayTest):
    def save(self, array, version=None):
        stream = io.BytesIO()
        np.lib.format.write_array(stream, np.asanyarray(array), version)
        return self.put(stream.getvalue())

    def test_every_type_at_its_extremes(self):
        for code in "i1 u1 <i2 >i2 >u2 <i4 >u4 <f2 >f2 >f4 <f8".split():
            info = (np.finfo if "f" in code else np.iinfo)(code)
            (first, last), = self.ends(self.save(np.array([info.min, 1, info.max], code)))
            np.testing.assert_allclose([first, last], [float(info.min), float(info.max)], rtol=1e-9, err_msg=code)
        self.assertEqual(self.samples(self.save([True, False, True])), [1, 0, 1])
        self.assertEqual(self.samples(self.save(RAMP.astype(">i8"))), list(RAMP))

    def test_versions_and_vectors(self):
        for version, shape in ((1, 0), (1, 8)), ((2, 0), (8, 1)), ((3, 0), (1, 8, 1)):
            self.assertEqual(self.samples(self.save(RAMP.reshape(shape), version)), list(RAMP))
        self.assert_piped("a.dat", 8)

    def test_both_orders_over_many_blocks(self):
        matrix = np.random.default_rng(1).integers(-32768, 32768, (700, 40))
        for order in "CF":
            self.assertEqual(self.samples(self.save(np.asarray(matrix, order=order)) + "#40"), list(matrix[:, 39]))
        self.assertEqual(self.ends(self.save(MATRIX.T), "samples=columns"), [(1, 4), (20, 25)])
        self.assertEqual(len(self.ends("a.dat")), 3)
        self.assertIn("samples=columns", self.notes)

    def test_named_fields_and_their_time(self):
        kind = np.dtype([("tag", "U3"), ("time_ms", "<u2"), ("µ", "i1"), ("xy", ">f8", (2,))], align=True)
        name = self.save(np.array([("a", 10, -1, (1, 2)), ("b", 30, -2, (3, 4))], kind))
        survey = self.survey(name)
        self.assertEqual([(each["name"], each["last"]) for each in survey["channels"]],
                         [("µ", -2), ("xy.1", 3), ("xy.2", 4)])
        self.assertAlmostEqual(survey["interval_s"], 0.02)
        self.assertIn("tag", self.notes)
        self.assertEqual(self.ends(name + "#1"), [(-1, -2)])

    def test_what_is_refused(self):
        for array, message in (([1, 2**53 + 1], ":2: .*53 bits"), (np.array([2**64 - 1], "u8"), "53 bits"),
                               ([1, np.nan], ":2: .*NaN"), ([1j], "complex"), (np.zeros((2, 2, 2)), "3 dimensions"),
                               ([], "empty"), ([{}], "pickled"), (np.zeros((2, 1025)), "1,024.*samples=columns")):
            self.refused(self.save(array), message)
        whole = (self.folder / self.save(RAMP)).read_bytes()
        self.refused(self.put(whole[:-1]), "truncated.* 8 values, and 7")
        self.refused(self.put(whole * 2), "follow the array")
        self.refused(self.put(b"\x93NUMPY\2\0\xff\xff\xff\x7f{"), "1 MiB")

    def test_numpy_loads_a_trace(self):
        self.command(0, ["run", "biquad", "--rate", "100", "--in", f"x=@{self.save(RAMP)}", "-o", "y.npy"])
        trace = np.load(self.folder / "y.npy")
        self.assertEqual(list(trace["y"]), list(RAMP))
        np.testing.assert_allclose(trace["t"], np.arange(8) / 100)
        self.assertAlmostEqual(self.survey("y.npy")["interval_s"], 0.01)


class Matlab(ArrayTest):
    def save(self, variables, **options):
        stream = io.BytesIO()
        scipy.io.savemat(stream, variables, **options)
        return self.put(stream.getvalue())

    def test_variables_by_name_in_each_version(self):
        variables = {"fs": 100.0, "m": MATRIX.astype(float), "who": "text", "x": RAMP.astype("i2")}
        for options in {"format": "4"}, {"oned_as": "column"}, {"do_compression": True}:
            name = self.save(variables, **options)
            self.assertEqual(self.samples(name), list(RAMP))
            self.assertEqual(self.ends(name + "#m"), [(1, 4), (20, 25)])
        self.refused(name, "m has 3, x has 8; FILE#NAME")
        self.refused(name + "#who", "who is text")

    def test_fields_of_a_structure(self):
        name = self.save({"s": {"a": RAMP * 1.0, "b": RAMP.astype("f4") * 2}}, do_compression=True)
        self.assertEqual(self.samples(name + "#s.b"), list(RAMP * 2))
        self.assert_piped(name, 8)

    def test_damage_is_one_message(self):
        for options in {"format": "4"}, {}, {"do_compression": True}:
            whole = (self.folder / self.save({"x": np.arange(99.0)}, **options)).read_bytes()
            self.refused(self.put(whole[:-9]), "truncated or damaged")
        self.refused(self.put(whole[:-1] + bytes([whole[-1] ^ 1])), "truncated or damaged")
        self.refused(self.put(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + bytes(999)), "damaged")

    def test_dimensions_must_match_the_data(self):
        whole = (self.folder / self.save({"x": np.zeros(9)})).read_bytes()
        for length in 6, 12:
            element = whole[128:].replace(struct.pack("<2i", 1, 9), struct.pack("<2i", 1, length))
            packed = zlib.compress(element)
            self.refused(self.put(whole[:128] + element), "damaged")
            self.refused(self.put(whole[:128] + struct.pack("<2I", 15, len(packed)) + packed), "damaged")

    def test_a_compressed_size_is_refused_unread(self):
        whole = (self.folder / self.save({"x": np.zeros(9)})).read_bytes()
        packed = zlib.compress(whole[128:].replace(struct.pack("<2i", 1, 9), struct.pack("<2i", 1, 1 << 28)))
        self.refused(self.put(whole[:128] + struct.pack("<2I", 15, len(packed)) + packed), "268435456 values.*limit")


class C(ArrayTest):
    SOURCE = r"""/* Licence { text } = 1
     */
    #ifndef GOLDEN_H
    #define GOLDEN_H
    #include "arm_math.h"
    #define N (4)
    #define LOW -7
    #ifdef __cplusplus
    extern "C" {
    #endif
    typedef signed char tiny;
    static const q15_t words[N] PROGMEM = {0x0064, 0xFF9C, 0x8000u, 017,};  // {1}
    const tiny small[] __attribute__((aligned(4))) = {0xFF, LOW, +0b11}, more[2] = {0x80, 1};
    const char *names[] = {"a", "}"};
    int32_t casts[2 * 2] = {(int16_t)0xFF9C, -(5L), (uint8_t)-1,
    #if 0
        9,
    #else
        INT16_MIN
    #endif
    };
    const unsigned short plain[] = {0x7FFF, 1};
    float32_t real[] = {1.5e1f, -.25e2, 0x1.8p3, 7.};
    int16_t grid[][2] = {{1, 20}, {2, 30}, {4, 25}};
    int16_t flat[3][2] = {1, 20, 2, 30, 4, 25};
    int16_t state[N] = {0};
    #endif
    """

    def test_arrays_by_name(self):
        name = self.put(self.SOURCE)
        for array, values in (("words", [100, -100, -32768, 15]), ("small", [-1, -7, 3]), ("more", [-128, 1]),
                              ("casts", [-100, -5, 255, -32768]), ("plain", [32767, 1]), ("real", [15, -25, 12, 7]),
                              ("grid.2", [20, 30, 25]), ("flat.1", [1, 2, 4])):
            self.assertEqual(self.samples(f"{name}#{array}"), values)
        self.refused(name + "#state", "only its first value")
        self.assert_piped(self.put("const int16_t a[] = {1, 2, 3};"), 3)

    def test_what_is_refused(self):
        for source, message in (("short a[3] = {1, 2};", "length of 3, and has 2"),
                                ("short a[1] = {1, 2};", "length of 1, and has 2"),
                                ("short a[] = {1,\n2 * 3};", r':2: a has an expression at "\*"'),
                                ("short a[] = {1, (b) - 1};", "expression"),
                                ("short a[] = {1, 2\n3};", "expression"),
                                ("short a[] = {1, 40000};", "40000"), ("int8_t a[] = {1, 0x100};", "256"),
                                ("short a[] = {1, 0.5};", "0.5"), ("short a[] = {1, 2,", "cut off"),
                                ("short a[] = {1,\n#ifdef B\n2,\n#endif\n3};", ":2: .*#if"),
                                ("short a[2][2] = {{1, 2}, {3}};", "rows of 2 and of 1"),
                                ("int64_t a[] = {1, 0x20000000000001};", "53 bits"),
                                ("sample a[] = {1, 0xFF9C};", "type=int16")):
            self.refused(self.put(source), message)
        self.assertEqual(self.samples("a.dat", "type=int16"), [1, -100])

    def test_doubts_are_noted(self):
        self.assertEqual(self.samples(self.put("#if B > 1\nshort a[LEN] = {1, 2};\n#endif\n")), [1, 2])
        self.assertRegex(self.notes, "#if.*length")

    def test_a_table_may_quote_c(self):
        self.assertEqual(self.samples(self.put("float gain[2] = {1, 2};\nx\n5\n6\n7\n")), [5, 6, 7])
        self.assertEqual(self.samples(self.put("float gain[2] = {1, 2};\n" + "x=5 y=1\n" * 3)), [5, 5, 5])


class Patterns(ArrayTest):
    def test_comments_tell_the_type(self):
        for text, ends in (("H\n2\n// 0.003052\n0x0064\n// -0.003052\n0xFF9C\n", (100, -100)),
                           ("H\n2\n// 100\n0x0064\n// 65436\n0xFF9C\n", (100, 65436)),
                           ("H\n2\n// 1.000000\n0x3c00\n// -2.000000\n0xc000\n", (1, -2)),
                           ("W\n2\n// 0.500000\n0x3f000000\n// -2.000000\n0xc0000000\n", (0.5, -2)),
                           ("W\n2\n// 0.500000\n0x40000000\n// -1.200000\n0x80000000\n", (2**30, -2**31)),
                           ("D\r\n2\r\n// 0.0\r\n0x0\r\n// 1.5\r\n0x3ff8000000000000\r\n", (0, 1.5)),
                           ("B\n2\n// 1\n0x01\n// -2\n0xFE\n", (1, -2))):
            self.assertEqual(self.ends(self.put(text)), [ends])
            self.assertEqual(self.notes, "")
        self.assert_piped("a.dat", 2)

    def test_else_the_name_or_a_hint(self):
        text = "W\n2\n0x3f000000\n0x40000000\n"
        self.assertEqual(self.ends(self.put(text, "Input1_f32.txt")), [(0.5, 2)])
        self.assertEqual(self.ends(self.put(text, "Input1_q31.txt")), [(0x3F000000, 2**30)])
        self.refused(self.put(text), "type=float32")
        self.assertEqual(self.ends("a.dat", "type=float32"), [(0.5, 2)])

    def test_a_wrong_count_or_word(self):
        self.refused(self.put("H\n3\n0x0001\n0x0002\n"), ":2: .*3 values, and has 2")
        self.refused(self.put("H\n1\n0x0001\n0x0002\n"), "1 values, and has 2")
        self.refused(self.put("B\n1\n0x0100\n"), ":3: .*8 bits")


class MemoryImages(ArrayTest):
    HEX = "radix=16 bits=16"

    def test_words_follow_each_other(self):
        for text in ("@0\n0064 FF9C // two\n/* a\n b */ @2 80_00/**/1E02\n", "0064 FF9C 8000\n1E02\n",
                     "0064 FF9C 8000 1E02\n"):
            self.assertEqual(self.samples(self.put(text), self.HEX), [100, -100, -32768, 7682])
        self.assert_piped("a.dat", 4, self.HEX)
        self.assertEqual(self.samples(self.put("@a 1110 0001\n"), "radix=2 bits=4"), [-2, 1])

    def test_even_rows_are_channels_unless_told(self):
        self.assertEqual(self.ends(self.put("01 02\n03 04\n"), self.HEX), [(1, 3), (2, 4)])
        self.assertIn("words=sequence", self.notes)
        self.assertEqual(self.samples("a.dat", self.HEX + " words=sequence"), [1, 2, 3, 4])

    def test_what_is_refused(self):
        for text, message in (("@0\n00xx\n", ":2: .*x or z"), ("xxxx\n0001\n", ":1: .*x or z"),
                              ("0001\nzzzz\n", ":2: .*x or z"), ("@0 1 2\n@5 3\n", ":2: .*@2"),
                              ("@0\n1\n10000\n", ":3: .*16 bits"), ("1 /* 2\n", "within a comment")):
            self.refused(self.put(text), message, self.HEX)
        self.refused(self.put("@0\n10\n20\n"), "radix=16")


class OtherFormats(ArrayTest):
    def test_they_are_named_and_not_called_damaged(self):
        archive = io.BytesIO()
        np.savez(archive, x=RAMP)
        for data, name in ((archive.getvalue(), r"\.npz"), (b"PK\3\4\0\0", r"\.xlsx"), (gzip.compress(b"1\n"), "gzip"),
                           (b"\x89HDF\r\n\x1a\n\0", "HDF5"), (b"PAR1\x15\4", "Parquet"), (b"TDSm\x0e\0", "TDMS"),
                           (pickle.dumps(RAMP), "pickle"), (RAMP.astype("i2").tobytes(), "raw binary"),
                           (b"\x7fELF\2\1", "ELF"), (b"%PDF-1.4\n", "PDF"), (b"\x89PNG\r\n\x1a\n\0", "PNG"),
                           (b"LOGG\x90\0", "BLF"), (b"MDF     4.10    \0", "MDF")):
            self.assertNotIn("damaged", self.refused(self.put(data), name))
        for tag, bits, name in (1, 64, "64-bit integers"), (3, 16, "16-bit floats"):
            header = struct.pack("<I2H2I2H", 16, tag, 1, 8000, 1000 * bits, bits // 8, bits)
            wave = b"RIFF\x2c\0\0\0WAVEfmt " + header + b"data\x08\0\0\0" + bytes(8)
            self.assertNotIn("damaged", self.refused(self.put(wave), name))
        self.assertEqual(self.samples(self.put("LOGGER\n1\n2\n")), [1, 2])


if __name__ == "__main__":
    unittest.main()

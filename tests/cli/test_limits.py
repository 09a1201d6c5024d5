"""Each documented limit is refused by name, in little memory, and what lies just within it is taken."""
import resource
import unittest
from pathlib import Path

from harness import PROGRAM, CommandTest

MIB = 1 << 20
SANITIZED = b"__asan_init" in Path(PROGRAM).read_bytes()  # which maps terabytes, and so cannot be capped
CIRCUIT = ["bode", "circuit", "--set", "out=a", "--at", "1", "--set"]


def lag(order):
    return " ".join(["1"] + ["0"] * (order - 1) + ["0.5"])


def nest(depth, copies, leaf):
    levels = "".join(f".subckt s{level} a\n" + "".join(f"X{i} a s{level + 1}\n" for i in range(copies)) + ".ends\n"
                     for level in range(1, depth))
    return f"title\nV1 in 0 1\nR1 in a 1k\nX1 a s1\n{levels}.subckt s{depth} a\n{leaf}\n.ends\n"


class Limits(CommandTest):
    def capped(self, status, words, mebibytes=64):
        return self.command(status, words, limits=[] if SANITIZED else [(resource.RLIMIT_DATA, mebibytes * MIB)])

    def refused(self, words, message, **more):
        with self.subTest(words=words[:3]):
            out, err = self.capped(2, words, **more)
            self.assertRegex(err, message)
            self.assertEqual(out, "")

    def test_a_line_of_1_mib(self):
        for name, head, words in (("long.csv", "t,x\n0,1\n", ["inspect"]), ("long.ini", "[run]\n\n", ["run"]),
                                  ("long.vec", "sigchain-vector 1\n\n", ["verify"]), ("long.cir", "title\n\n", None)):
            with open(self.folder / name, "w") as file:
                file.write(head + "1" * 2 * MIB)
                file.truncate(1024 * MIB)  # a hole, which takes no room
            self.refused([*words, name] if words else [*CIRCUIT, f"file={name}"], f"{name}:3: .*1 MiB")

    def test_a_quote_that_is_never_closed(self):
        self.write("open.csv", 't,x\n0,1\n1,"2\n' + "2,3\n" * MIB)
        self.refused(["inspect", "open.csv"], "open.csv:3: .*(1 MiB|quote)")

    def test_1024_channels(self):
        def table(count):
            rows = "".join(f"{t}{',0.5' * count}\n" for t in range(3))
            return self.write("wide.csv", "t" + "".join(f",c{i}" for i in range(count)) + "\n" + rows)

        self.assertIn("c1023", self.capped(0, ["inspect", table(1024)])[0])
        for count in 1025, 100000:
            self.refused(["inspect", table(count)], "wide.csv.*(1,?024|4,?096)")

    def test_1024_models(self):
        def scenario(count):
            models = "".join(f"[model m{i}]\ntype = lowpass2\nx = 1\n" for i in range(count))
            return self.write("many.ini", "[run]\nduration = 1ms\n" + models)

        self.assertIn("m1023.y", self.capped(0, ["run", scenario(1024)])[0])
        for count in 1025, 100000:
            self.refused(["run", scenario(count)], "many.ini:307[56]: .*1,?024")

    def test_order_64(self):
        for model in ["tf"], ["ztf", "--rate", "100"]:
            self.capped(0, ["bode", *model, "--at", "1", "--set", f"den={lag(64)}"])
            for key in "num", "den":
                for order in 65, 50000:
                    self.refused(["bode", *model, "--set", f"{key}={lag(order)}"], f"{key}.*6[45]")

    def test_a_million_nodes_in_subcircuits(self):
        self.write("tree.cir", nest(8, 10, "R1 a b 1k"))
        self.refused([*CIRCUIT, "file=tree.cir"], r"tree.cir:\d+: .*more than 1,000,000 nodes")

    def test_a_flat_netlist_is_read_no_further_than_its_millionth_node(self):
        sources = "".join(f"E{i} a{i} b{i} c{i} d{i} 1\n" for i in range(250001))
        self.write("flat.cir", f"title\n{sources}D1 a 0 refused_if_read\n")
        self.refused([*CIRCUIT, "file=flat.cir"], "flat.cir:250002: E250000: .*more than 1,000,000 nodes",
                     mebibytes=160)

    def test_included_files_of_64_mib(self):
        with open(self.folder / "large.lib", "wb") as file:
            file.truncate(64 * MIB + 1)
        self.refused([*CIRCUIT, "file=" + self.write("a.cir", "title\n.lib large.lib\n")], "a.cir:2: .*than 64 MiB")

    def test_files_included_16_deep(self):
        for level in range(17):
            self.write(f"{level}.inc", f".include {level + 1}.inc\n")
        self.write("17.inc", "V1 a 0 1\n")
        self.capped(0, [*CIRCUIT, "file=1.inc"])
        self.refused([*CIRCUIT, "file=0.inc"], "16.inc:1: .*more than 16 deep")

    def test_subcircuits_32_deep(self):
        self.capped(0, [*CIRCUIT, "file=" + self.write("deep.cir", nest(32, 1, "R1 a 0 1k"))])
        for text in nest(33, 1, "R1 a 0 1k"), nest(10000, 2, "R1 a 0 1k"), "title\n" + ".subckt s a\n" * 100000:
            self.refused([*CIRCUIT, "file=" + self.write("deep.cir", text)], r"deep.cir:\d+: .*more than 32 deep")


if __name__ == "__main__":
    unittest.main()

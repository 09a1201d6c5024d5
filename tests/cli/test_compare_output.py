"""compare -o, on sides whose differences are put there by the test."""
import csv
import random
import unittest
import xml.etree.ElementTree as ElementTree

from harness import CommandTest

MEAN = ["moving_average", "--set", "n=1"]  # y = x


class CompareOutputTest(CommandTest):
    def capture(self, ticks, faults, delay=0):
        draw = random.Random(1)
        x = [draw.randrange(-1000, 1000) for _ in range(ticks)]
        y = [value + faults.get(tick, 0) for tick, value in enumerate([0] * delay + x)]
        self.write("c.csv", "x,y\n" + "".join(f"{a},{b}\n" for a, b in zip(x, y)))
        return x, y

    def drawn(self, status, *words):
        self.command(status, ["compare", *words, "-o", "f.svg"])
        text = " ".join("".join(ElementTree.parse(self.folder / "f.svg").getroot().itertext()).split())
        self.assertNotIn(str(self.folder), text)
        return text

    def test_a_long_capture_shows_its_delay_and_its_first_and_worst_spike(self):
        _, y = self.capture(300000, {50: 2, 70: -3, 280000: 9}, delay=4)
        text = self.drawn(1, *MEAN, str(self.folder / "c.csv"), "--tolerance", "2")
        for part in ("b: c.csv", "Different on 2 of 299996 ticks", "delay of 4 ticks", "tolerance: 2",
                     "first: -3 at tick 70", "worst: 9 at tick 280000", "Close to the first", "Close to the worst",
                     f"a.y = {y[280000] - 9}", f"b.y = {y[280000]}"):
            self.assertIn(part, text)
        self.assertLess((self.folder / "f.svg").stat().st_size, 500000)

    def test_the_table_has_every_compared_tick(self):
        x, y = self.capture(200, {70: -3}, delay=4)
        self.command(1, ["compare", "c.csv", *MEAN, "--rate", "100", "-o", "t.csv"])
        header, *rows = csv.reader((self.folder / "t.csv").read_text().splitlines())
        self.assertEqual(header, ["t", "tick", "x", "a.y", "b.y", "error.y"])
        self.assertEqual([[float(cell) for cell in row] for row in rows],
                         [[tick / 100, tick, x[tick - 4], y[tick], x[tick - 4], 3 * (tick == 70)]
                          for tick in range(4, 200)])

    def test_hostile_inputs_name_the_one_that_differs(self):
        text = self.drawn(1, "moving_average", "moving_average", "--set", "a.n=1", "--set", "b.n=2")
        for part in ("a: moving_average n=1, b: moving_average n=2", "in the hostile input: constants", "worst: "):
            self.assertIn(part, text)

    def test_equal_sides_are_drawn_in_each_format(self):
        words = ["iir3", "iir3", "--in", "x=100", "--duration", "0.1s"]
        text = self.drawn(0, *words)
        self.assertIn("Equal on all", text)
        self.assertNotIn("Close to", text)
        for name, start in (("f.png", b"\x89PNG"), ("f.pdf", b"%PDF")):
            self.command(0, ["compare", *words, "-o", name])
            self.assertEqual((self.folder / name).read_bytes()[:4], start)

    def test_of_many_outputs_those_that_differ_are_shown(self):
        for name, last in (("a.csv", 0), ("b.csv", 5)):
            self.write(name, "p,q,r,s,u,v\n1,1,1,1,1,0\n" + f"2,2,2,2,2,{last}\n")
        text = self.drawn(1, "a.csv", "b.csv", "--delay", "0")
        for part in ("4 of 6 outputs shown", "b.v = 5", "first and worst: 5 at tick 1"):
            self.assertIn(part, text)

    def test_a_bad_path_or_side_leaves_no_file(self):
        self.capture(10, {})
        for words in ("c.csv -o f.wav", "c.csv -o no/f.svg", "c.csv -o c.csv", "missing.csv -o t.csv"):
            self.command(2, ["compare", *MEAN, *words.split()])
        self.assertEqual([path.name for path in self.folder.iterdir()], ["c.csv"])


if __name__ == "__main__":
    unittest.main()

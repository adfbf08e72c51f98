"""Streams and buses against cocotbext-axi, in Icarus. Run it beside video.v and video.h."""

import itertools
import os
import random
import re
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_tools.runner import get_runner
from cocotbext.axi import (
    AxiBus,
    AxiLiteBus,
    AxiLiteMaster,
    AxiRam,
    AxiStreamBus,
    AxiStreamFrame,
    AxiStreamSink,
    AxiStreamSource,
)

# Lines of 21 words begin in every lane of a wide bus, and so does the buffer in its last.
WIDTH, HEIGHT, BUFFER, CHANNEL_PAGE = 28, 5, 0x13EC, 0x40
GROUND = b"\xa5"
HEADER = Path(os.environ.setdefault("HEADER", str(Path("video.h").resolve()))).read_text()
MAP = {
    name: int(value, 0) for name, value in re.findall(r"#define LARTVIO_(\w+) (\w+?)u?\s", HEADER)
}


def picture(seed, height=HEIGHT):
    draw = random.Random(seed)
    return [[tuple(draw.randbytes(3)) for _ in range(WIDTH)] for _ in range(height)]


def in_memory(rows):
    return bytes(level for row in rows for pixel in row for level in pixel)


def words(row):
    """As AMD's UG934 packs RGB."""
    return [red << 16 | blue << 8 | green for red, green, blue in row]


def pauses(seed, share):
    draw = random.Random(seed)
    return (draw.random() < share for _ in itertools.count())


class Bench:
    def __init__(self, dut):
        self.dut = dut
        for clock, period in [(dut.aclk, 10), (dut.s_axis_aclk, 14), (dut.m_axis_aclk, 8)]:
            Clock(clock, period, "ns").start()
        bus = (dut.aclk, dut.aresetn, False)
        self.registers = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axil"), *bus)
        self.memory = AxiRam(AxiBus.from_prefix(dut, "m_axi"), *bus, size=1 << 16)
        self.memory.write(0, GROUND * (1 << 16))
        ends = [(AxiStreamSource, "s_axis"), (AxiStreamSink, "m_axis")]
        self.source, self.sink = [
            model(
                AxiStreamBus.from_prefix(dut, name),
                getattr(dut, f"{name}_aclk"),
                getattr(dut, f"{name}_aresetn"),
                False,
                byte_lanes=1,
            )
            for model, name in ends
        ]
        slow = [
            self.source,
            self.sink,
            self.memory.write_if.w_channel,
            self.memory.read_if.r_channel,
        ]
        for seed, channel in enumerate(slow):
            channel.set_pause_generator(pauses(seed, 0.4))

    async def reset(self):
        self.dut.scl_i.value = self.dut.sda_i.value = 1
        for level in (0, 1):
            for name in ("aresetn", "s_axis_aresetn", "m_axis_aresetn"):
                getattr(self.dut, name).value = level
            await ClockCycles(self.dut.aclk, 10)

    async def write(self, register, page=0, **fields):
        word = sum(value << MAP[f"{name}_SHIFT"] for name, value in fields.items())
        await self.registers.write_dword(MAP[register] + page, word)

    async def place_channel(self, channel, start, line_bytes):
        line, page = -(-line_bytes // 4), CHANNEL_PAGE * channel
        await self.write("CHANNEL_START0", page, START0_WORD=start // 4)
        await self.write("CHANNEL_LIMIT", page, LIMIT_WORD=start // 4 + line * HEIGHT)
        await self.write("CHANNEL_STRIDE", page, STRIDE_WORDS=line)
        await self.write("CHANNEL_LINE", page, LAST_BYTE=line_bytes - 1)
        await self.write("CHANNEL_LINES", page, LINES0=HEIGHT)

    async def place_buffer(self, side):
        await self.place_channel(MAP[f"{side}_CHANNEL"], BUFFER, 3 * WIDTH)
        await self.write(f"{side}_MODE", **{f"{side}_FORMAT": MAP["FORMAT_RGB24"]})

    async def start_capture(self):
        await self.reset()
        await self.place_buffer("CAPTURE")
        await self.write("CAPTURE_SOURCE", SOURCE_LAST_PIXEL=WIDTH - 1, SOURCE_LINES=HEIGHT)
        await self.write("CAPTURE_COLUMNS", CROP_RIGHT=WIDTH - 1)
        await self.write("CAPTURE_ROWS", CROP_LINES=HEIGHT)
        await self.write("CAPTURE_SCALE", SCALE_WIDTH=WIDTH)
        await self.write("AREA_MODE", AREA_STEP=(1 << 20) - 1)
        await self.write("SOURCE_MODE", SOURCE_KEEP_RGB=1)
        await self.write("INTERRUPT_MASK", IRQ_ENABLE=2)
        await self.write("CAPTURE_CONTROL", CAPTURE_ENABLE=1, CAPTURE_AWAKE=1)
        self.results = itertools.cycle(["RESULT0", "RESULT1"])

    def send(self, rows, starts=True):
        for y, row in enumerate(rows):
            user = [int(starts and x == y == 0) for x in range(len(row))]
            self.source.send_nowait(AxiStreamFrame(words(row), tuser=user))

    async def capture(self):
        """The faults' names, and the buffer."""
        await self.write("CAPTURE_COMMAND", CAPTURE_QUEUE=1)
        await RisingEdge(self.dut.irq)
        await self.write("INTERRUPT", IRQ_CLEAR=15)
        result = await self.registers.read_dword(MAP[next(self.results)])
        bits = result & MAP["FAULTS0_MASK"]
        faults = {name[6:] for name, bit in MAP.items() if name[:6] == "FAULT_" and bits & bit}
        return faults, self.memory.read(BUFFER, 3 * WIDTH * HEIGHT)


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def frames_sent_back_to_back_all_arrive(dut):
    bench = Bench(dut)
    await bench.start_capture()
    bench.send(picture(9, 2), starts=False)
    for number in range(3):
        bench.send(picture(number))
    for number in range(3):
        assert await bench.capture() == (set(), in_memory(picture(number)))
    assert bench.memory.read(0, BUFFER) == GROUND * BUFFER
    assert bench.memory.read(BUFFER + 3 * WIDTH * HEIGHT, 4096) == GROUND * 4096


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def planes_are_written_a_word_a_beat_and_nothing_beside_them(dut):
    bench = Bench(dut)
    await bench.start_capture()
    await bench.write("CAPTURE_MODE", CAPTURE_FORMAT=MAP["FORMAT_YUV422P"])
    starts = [BUFFER, 0x2004, 0x3008]
    for plane, start in enumerate(starts):
        await bench.place_channel(MAP["CAPTURE_CHANNEL"] + plane, start, WIDTH >> (plane > 0))
    # With SOURCE_KEEP_RGB, these three levels pass for Y, Cb and Cr.
    rows = [[(y, 40 + x // 2, 90 + x // 2) for x in range(WIDTH)] for y in range(HEIGHT)]
    bench.send(rows)
    bench.send(rows)
    assert (await bench.capture())[0] == set()
    for plane, start in enumerate(starts):
        lines = [bytes(pixel[plane] for pixel in row[:: 1 + (plane > 0)]) for row in rows]
        stride = -(-len(lines[0]) // 4) * 4
        for y, line in enumerate(lines):
            assert bench.memory.read(start + y * stride, len(line)) == line
        around = bench.memory.read(start - 16, 16) + bench.memory.read(start + HEIGHT * stride, 16)
        assert around == GROUND * 32


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def each_wrong_end_is_named_and_the_next_frame_is_exact(dut):
    bench = Bench(dut)
    await bench.start_capture()
    rows = picture(0)
    cases = [
        ([*rows[:2], rows[2][:-1], *rows[3:]], {"LINE", "EARLY_LINE_END"}),
        ([*rows[:-1], rows[-1] * 2], {"LINE", "LATE_LINE_END"}),
        (rows[:-1], {"FIELD", "EARLY_FRAME_END"}),
        (rows + rows[:1], {"FIELD", "LATE_FRAME_END"}),
    ]
    for number, (harmed, _) in enumerate(cases, 1):
        bench.send(harmed)
        bench.send(picture(number))
    # A TUSER in mid-line, with no TLAST before it.
    bench.send(rows[:2])
    first, *rest = picture(5)
    user = [0] * 7 + [1] + [0] * (WIDTH - 1)
    bench.source.send_nowait(AxiStreamFrame(words(rows[2][:7] + first), tuser=user))
    bench.send(rest, starts=False)
    cases.append((None, {"FIELD", "EARLY_FRAME_END"}))
    bench.send(rows[:1])
    for number, (_, faults) in enumerate(cases, 1):
        assert (await bench.capture())[0] == faults
        assert await bench.capture() == (set(), in_memory(picture(number)))


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def the_sink_sends_the_buffer_line_by_line(dut):
    bench = Bench(dut)
    await bench.reset()
    bench.memory.write(BUFFER, in_memory(picture(1)))
    await bench.place_buffer("DISPLAY")
    await bench.write("DISPLAY_SOURCE", PICTURE_LAST_PIXEL=WIDTH - 1)
    await bench.write("DISPLAY_ROWS", PICTURE_BOTTOM=HEIGHT)
    await bench.write("SCREEN_COLUMNS", LAST_PIXEL=WIDTH - 1)
    await bench.write("SCREEN_ROWS", LAST_LINE=HEIGHT - 1)
    await bench.write("DISPLAY_CONTROL", DISPLAY_ENABLE=1)
    await bench.write("DISPLAY_COMMAND", DISPLAY_QUEUE=1)
    await bench.write("DISPLAY_CONTROL", DISPLAY_ENABLE=1, DISPLAY_AWAKE=1)
    for _ in range(3):
        for y, row in enumerate(picture(1)):
            line = await bench.sink.recv(compact=False)
            assert line.tdata == words(row)
            assert line.tuser == [int(y == 0)] + [0] * (WIDTH - 1)


if __name__ == "__main__":
    runner = get_runner("icarus")
    runner.build(sources=["video.v"], hdl_toplevel="video", timescale=("1ns", "1ps"))
    runner.test(
        test_module="stream_judge", hdl_toplevel="video", extra_env={"HEADER": os.environ["HEADER"]}
    )

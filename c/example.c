// SPDX-License-Identifier: MIT OR Apache-2.0
#if CAPTURES
#if SHOWS
/* Shows the source live. Compile it with the driver's file, and give it what is `extern` below. */
#else
/* Captures frames. Compile it with the driver's file, and give it what is `extern` below. */
#endif
#else
/* Shows colour bars. Compile it with the driver's file, and give it what is `extern` below. */
#endif
#include "lartvio_driver.h"

/* The design's settings go here. */

/* A word of the core's registers, which must not be cached. */
extern uint32_t board_read(void *context, uint32_t offset);
extern void board_write(void *context, uint32_t offset, uint32_t value);
/* At least this long. */
extern void board_delay_ns(void *context, uint32_t ns);
#if ON_LART
/* Makes the CPU heed MBREQ, or ignore it. */
extern void board_allow_bus_master(void *context, bool allowed);
#endif
#if HAS_PLL
/* Returns once the clock is steady, and says whether it is. With a fixed one, it only says so. */
extern bool board_set_pixel_clock(void *context, uint32_t hz);
#endif
/* Where the core finds so many bytes of uncached memory, on a KiB. */
extern uint32_t board_memory(uint32_t bytes);
#if CAPTURES
/* Sees each good frame. The program ends when it says false. */
extern bool board_use_frame(uint32_t address, const struct lartvio_layout *layout);
#else
extern void board_store(uint32_t address, uint32_t word);
/* Called for each frame. The program ends when it says false. */
extern bool board_goes_on(void);
#endif
extern void board_say(const char *text);

#define TIMEOUT_US 2000000u

static struct lartvio dev;
static struct lartvio_buffer buffers[BUFFERS];
static struct lartvio_size size = { WIDTH, HEIGHT };
static struct lartvio_layout layout;
#if HAS_STANDARD
static uint32_t standard = STANDARD;
#endif

static enum lartvio_error open_core(void)
{
	const struct lartvio_bus bus = {
		.clock_hz = BUS_HZ, .read = board_read, .write = board_write, .delay_ns = board_delay_ns,
#if ON_LART
		.allow_bus_master = board_allow_bus_master,
#endif
#if HAS_PLL
		.set_pixel_clock = board_set_pixel_clock,
#endif
	};
	uint32_t memory = board_memory(MEMORY_BYTES), n;
	enum lartvio_error error = lartvio_open(&dev, &bus);

	for (n = 0; n < BUFFERS; n++) {
		buffers[n].address = memory + n * BUFFER_BYTES;
		buffers[n].bytes = BUFFER_BYTES;
	}
#if HAS_SHADOW
	if (!error)
		error = lartvio_set_shadow(&dev, memory + BUFFERS * BUFFER_BYTES);
#endif
#if HAS_DECODER
	if (!error)
		error = lartvio_detect_signal(&dev, &standard);
#endif
#if HAS_STANDARD
	if (standard == LARTVIO_STANDARD_NTSC && size.height > 480)
		size.height = 480;
#endif
	return error;
}
#if SHOWS

static enum lartvio_error start_display(void)
{
	const struct lartvio_display_format format = {
		.format = FORMAT, .size = size,
#if HAS_SCREEN
		.raster.mode = SCREEN_MODE,
#else
		.raster.standard = standard,
#endif
#if ENLARGES
		.enlarge = LARTVIO_ENLARGE_FIT, .aspect = ASPECT,
#endif
	};
	enum lartvio_error error = lartvio_set_display_format(&dev, &format, &layout);

	return error ? error : lartvio_display_on(&dev);
}
#endif
#if CAPTURES

static enum lartvio_error start_capture(void)
{
	const struct lartvio_capture_format format = {
		.format = FORMAT, .size = size,
#if HAS_STANDARD
		.standard = standard,
#endif
#if HAS_CAMERA
		.sensor.always_yuv = true,
#endif
#if SOURCE_HAS_MODE
		.mode = SOURCE_MODE,
#endif
	};
#if HAS_RECEIVER
	static uint8_t edid[LARTVIO_EDID_BLOCK];
#endif
	enum lartvio_error error = lartvio_set_capture_format(&dev, &format, &layout);
	uint32_t n;

#if HAS_RECEIVER
	/* A computer sends nothing until it has read this. */
	if (!error && lartvio_write_edid(&format.mode, edid))
		error = lartvio_serve_edid(&dev, edid, sizeof(edid));
#endif
	for (n = 0; n < BUFFERS && !error; n++)
		error = lartvio_queue_capture(&dev, &buffers[n]);
	return error ? error : lartvio_capture_on(&dev);
}

static enum lartvio_error stream(void)
{
	enum lartvio_error error = start_capture();
	struct lartvio_buffer *frame;

	while (!error && !(error = lartvio_dequeue_capture(&dev, TIMEOUT_US, &frame))) {
		if (!frame->faults && !board_use_frame(frame->address, &layout))
			break;
#if SHOWS
		error = frame->faults ? lartvio_queue_capture(&dev, frame) : lartvio_show_live(&dev, frame);
		while (!error && (frame = lartvio_take_display(&dev)))
			error = lartvio_queue_capture(&dev, frame);
#else
		error = lartvio_queue_capture(&dev, frame);
#endif
	}
	return error;
}
#else

static enum lartvio_error stream(void)
{
	/* In RGB565: white, yellow, cyan, green, magenta, red, blue and black. */
	static const uint16_t bars[] = { 0xffff, 0xffe0, 0x07ff, 0x07e0, 0xf81f, 0xf800, 0x001f, 0 };
	enum lartvio_error error;
	uint32_t x, y;

	for (y = 0; y < size.height; y++) {
		for (x = 0; x < size.width; x += 2)
			board_store(buffers[0].address + y * layout.stride + 2 * x,
				    bars[8 * x / size.width] * 0x10001u);
	}
	error = lartvio_queue_display(&dev, &buffers[0], 1);
	while (!error && board_goes_on())
		error = lartvio_wait_for_vsync(&dev, TIMEOUT_US);
	return error;
}
#endif

int main(void)
{
#if SHOWS
	if (open_core() || start_display() || stream() || lartvio_close(&dev)) {
#else
	if (open_core() || stream() || lartvio_close(&dev)) {
#endif
		board_say(lartvio_why(&dev));
		return 1;
	}
	return 0;
}

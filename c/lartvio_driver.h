/* SPDX-License-Identifier: MIT OR Apache-2.0 */
/*
 * The lartvio driver, in freestanding C99. It allocates nothing and never touches a pixel.
 *
 * One call at a time: mask the core's interrupt around the others if a handler calls
 * lartvio_service(). A format or a buffer that is all zeros has the defaults.
 */
#ifndef LARTVIO_DRIVER_H
#define LARTVIO_DRIVER_H

#ifdef __KERNEL__
#include <linux/types.h>
#else
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#endif

#include "lartvio.h"

#ifdef __cplusplus
extern "C" {
#endif

/* After any but LARTVIO_OK, lartvio_why() has the cause in words. None needs a new open. */
enum lartvio_error {
	LARTVIO_OK,
	LARTVIO_E_NO_BOARD,
	LARTVIO_E_NOT_BUILT,	/* The design lacks a part. */
	LARTVIO_E_INVALID,	/* A format, a mode or a setting is out of range. */
	LARTVIO_E_BANDWIDTH,
	LARTVIO_E_BUFFER,
	LARTVIO_E_STATE,	/* The call does not fit what the stream is doing. */
	LARTVIO_E_CHIP,		/* The setting is kept, and sent again by the next wake-up. */
	LARTVIO_E_NO_SIGNAL,
	LARTVIO_E_WRONG_SIGNAL,	/* It is of another standard or size than the format's. */
	LARTVIO_E_TIMEOUT,
	LARTVIO_E_CORE_RESET,	/* Formats and buffers are kept. Turn the stream on again. */
	LARTVIO_E_NO_MONITOR,
	LARTVIO_E_EDID,
};

/* The machine */

struct lartvio_i2c_message {
	uint8_t address;
	bool read;
	uint16_t length;
	uint8_t *bytes;
};

/* Each function gets `context`. Those from `wait_for_interrupt` on may be NULL. */
struct lartvio_bus {
	void *context;
	uint32_t clock_hz;
	/* The host writes INTERRUPT_MASK. Otherwise the driver lets every event through. */
	bool host_masks;
	/* The host sets an SAA7113 up after each wake-up. The driver only finds it. */
	bool host_drives_decoder;
	uint32_t (*read)(void *context, uint32_t offset);
	/* It must come after all earlier writes to memory. */
	void (*write)(void *context, uint32_t offset, uint32_t value);
	/* At least this long. */
	void (*delay_ns)(void *context, uint32_t ns);
	/* Until `irq` is high; says whether it was. Without it the driver polls. */
	bool (*wait_for_interrupt)(void *context, uint32_t timeout_us);
	/* At least this long, while the host serves the interrupt and may drive the other side. */
	void (*sleep_us)(void *context, uint32_t us);
	/* On LART: makes the CPU heed MBREQ, or ignore it. */
	void (*allow_bus_master)(void *context, bool allowed);
	bool (*can_make_pixel_clock)(void *context, uint32_t hz);
	/* Returns once the clock is steady, and says whether it is. */
	bool (*set_pixel_clock)(void *context, uint32_t hz);
	/* One message to a chip, where others share the wires. Says whether it was taken. */
	bool (*i2c)(void *context, const struct lartvio_i2c_message *message);
	/* Unless 0, the fastest pixel clock that the board's pins can send. */
	uint32_t max_pixel_hz;
	/* Unless 0, the fastest I2C clock that every chip on the wires takes. */
	uint32_t max_i2c_hz;
	/*
	 * The host drives the decoder or the camera, whichever chip that is. The driver never talks to it, and leaves
	 * its clock on and its reset off from the first wake-up until lartvio_close(). A camera's raster goes in `own`.
	 */
	bool host_drives_source;
};

enum lartvio_i2c_result {
	LARTVIO_I2C_DONE,
	LARTVIO_I2C_NO_ADDRESS,
	LARTVIO_I2C_NO_DATA,
	LARTVIO_I2C_STUCK,
};

/* `wires` is LARTVIO_I2C or LARTVIO_DDC. It keeps no state, so it may run beside other calls. */
enum lartvio_i2c_result lartvio_i2c_transfer(const struct lartvio_bus *bus, uint32_t wires,
					     const struct lartvio_i2c_message *messages,
					     size_t count);

/* Rasters */

struct lartvio_size {
	uint32_t width, height;
};

struct lartvio_rect {
	uint32_t x, y;
	struct lartvio_size size;
};

/* A line in pixel clocks, or a frame in lines. */
struct lartvio_axis {
	uint32_t active, front, sync, back;
	bool sync_high;
};

struct lartvio_mode {
	uint32_t pixel_hz;
	struct lartvio_axis across, down;
	bool interlaced;	/* `down` is then a field, less its half line. Only the RGB source takes that. */
};

/* By its name on the command line, such as "720p60"; or NULL. */
const struct lartvio_mode *lartvio_named_mode(const char *name);
/* The progressive mode with the picture of a LARTVIO_STANDARD_; or NULL. */
const struct lartvio_mode *lartvio_standard_mode(uint32_t standard);
/* What keeps the parts from taking it, apart from its being interlaced; or NULL. */
const char *lartvio_mode_objection(const struct lartvio_mode *mode);

/* A source or a sink of your own. `total` includes the blanking; a sink that waits has 0 Hz. */
struct lartvio_own_raster {
	struct lartvio_size size, total;
	uint32_t pixel_hz;
	uint32_t settings;	/* For OWN_SOURCE or OWN_SINK. */
};

/*
 * What YCbCr stands for. By size it is BT.709 from 1,280 pixels or over 576 lines of a buffer, or of
 * a source or a sink of your own that has YCbCr on its pins. A side that takes no HD has only BT.601.
 */
enum lartvio_matrix {
	LARTVIO_MATRIX_BY_SIZE,
	LARTVIO_MATRIX_BT601,
	LARTVIO_MATRIX_BT709,
};

/* How a frame lies in its buffer. With planes, `line_bytes` and `stride` are those of Y. */
struct lartvio_layout {
	struct lartvio_size size;
	uint32_t line_bytes, stride, bytes;
	uint32_t chroma_stride;
	uint32_t starts[3], ends[3];	/* Of Y, of Cb or both, and of Cr. */
	uint32_t matrix;		/* LARTVIO_MATRIX_BT601 or LARTVIO_MATRIX_BT709. */
};

/* How a frame lies by itself. Says whether there is such a LARTVIO_FORMAT_. */
bool lartvio_layout_of(struct lartvio_size size, uint32_t format, struct lartvio_layout *layout);

/* Statistics */

/* A white block of the largest size has 65,280 of each colour. */
struct lartvio_sums {
	uint16_t red, green, blue, focus;
};

/* Blocks across and down, the pixels of each, and from one to the next. */
struct lartvio_grid {
	struct lartvio_size blocks, block, pitch;
};

struct lartvio_statistics {
	struct lartvio_grid grid;
	struct lartvio_sums sums[96];	/* Row by row. */
};

struct lartvio_statistics_options {
	bool on;
	bool twelve_rows;	/* Of blocks of half the height, not six of squares. */
	uint8_t spread;		/* Greens between the two of a focus pair: up to 2. */
	uint8_t phase;		/* A mosaic's first two bytes: 0 BG, 1 GB, 2 GR, 3 RG. */
};

/* Buffers */

enum lartvio_order {
	LARTVIO_TOP_FIRST,
	LARTVIO_TOP,
	LARTVIO_BOTTOM,
	LARTVIO_PROGRESSIVE,
};

/* Lines of a buffer, from `first` to just before `end`. */
struct lartvio_rows {
	uint32_t first, end;
};

/*
 * From queueing to dequeueing the struct and the memory are the driver's. Caches are the host's
 * matter. A page table has a word for each page: its address, plus LARTVIO_PAGE_VALID.
 */
struct lartvio_buffer {
	uint32_t address;	/* As the core sees it: of the memory, or of its page table. */
	uint32_t offset;	/* From there to the frame. */
	uint32_t bytes;		/* From the frame's start on. */
	bool paged;
	struct lartvio_statistics *statistics;	/* Where a good frame's go; or NULL. */

	/* What capture says of the frame. */
	uint32_t sequence;	/* From stream on, so a gap is a lost frame. */
	uint32_t position;	/* Its place in time, in frame times. It goes on while there is no signal. */
	uint32_t faults;	/* LARTVIO_FAULT_ bits; 0 for a good frame. */
	uint32_t oddities;	/* LARTVIO_ODDITY_ bits. */
	uint32_t order;		/* An enum lartvio_order. */
	uint64_t time_ns;	/* Of its first pixel, by lartvio_now_ns(). */
	bool wide;		/* Wide-screen signalling says that the whole raster is 16:9. */
	uint32_t rows;		/* Unless 0, only so many were written: see lartvio_follow_source(). */

	/* The driver's own. */
	struct lartvio_buffer *next;
	uint32_t repeat;
	bool queued, live, turned, names_rows;
	struct lartvio_rows changed;
	uint32_t deinterlace, queued_at, patience;
	struct lartvio_buffer *before[3];
};

/* Capture formats */

/* Where an analogue source samples. The manual's ANALOGUE_ registers have the units. */
struct lartvio_sampling {
	uint32_t back_porch, skip_lines, pixels, pixel_wait;
	int32_t offset;
	uint32_t gain;
	bool automatic_gain;
};

enum lartvio_resolution {
	LARTVIO_VGA,
	LARTVIO_CIF,
	LARTVIO_QVGA,
	LARTVIO_QCIF,
};

struct lartvio_sensor_mode {
	uint32_t resolution;	/* An enum lartvio_resolution. */
	uint32_t divider;	/* Of its clock, and so of its 30 frames/s: up to 64. 0 means 1. */
	bool always_yuv;	/* Make RGB565 from the sensor's YUV, which other drivers attest better. */
	bool href_low, vsync_low;
};

struct lartvio_capture_format {
	uint32_t standard;	/* A LARTVIO_STANDARD_. */
	uint32_t format;	/* A LARTVIO_FORMAT_. */
	struct lartvio_rect crop;	/* Even X and Y, width a multiple of 4; or empty for all. */
	struct lartvio_size size;	/* From the crop's down to 1/32, or without an area filter 1/8; or 0x0 for unscaled. */
	bool alternate;		/* A buffer for each field. */
	bool keep_damaged;	/* Lines that came lie in place; the rest is left as it was. */
	bool strict;		/* A tape's or a console's oddities count as damage. */
	struct lartvio_sampling sampling;	/* With 0 pixels, BT.601's. */
	struct lartvio_sensor_mode sensor;
	struct lartvio_mode mode;	/* Of the RGB source or a stream. With 0 Hz, the standard's. */
	struct lartvio_own_raster own;
	struct lartvio_statistics_options statistics;
	uint32_t matrix;	/* An enum lartvio_matrix. */
	bool paged;		/* Refuse it now, and not a buffer later, if pages would be too slow. */
};

enum lartvio_edge_filter {
	LARTVIO_EDGE_FILTER_NONE,
	LARTVIO_EDGE_FILTER_SINGLE,
	LARTVIO_EDGE_FILTER_PATTERN,
};

/* For LARTVIO_FORMAT_EDGES. At first they are 16, none and 1. */
struct lartvio_edges {
	uint8_t threshold;	/* An edge is a difference in Y of more than this. */
	uint8_t filter;		/* An enum lartvio_edge_filter. */
	uint8_t pull;		/* From 1, which smooths most, to 4. 0 turns smoothing off. */
};

/* Display formats */

enum lartvio_enlarge {
	LARTVIO_ENLARGE_NONE,
	LARTVIO_ENLARGE_INTEGER,
	LARTVIO_ENLARGE_FIT,
};

/* The usual one is cubic, or with two taps linear; but LARTVIO_ENLARGE_INTEGER repeats. Two taps have only linear and nearest. */
enum lartvio_filter {
	LARTVIO_FILTER_USUAL,
	LARTVIO_FILTER_CUBIC,
	LARTVIO_FILTER_LANCZOS,
	LARTVIO_FILTER_LINEAR,
	LARTVIO_FILTER_SHARP,	/* Blends only the screen pixels in which two of the picture's meet. */
	LARTVIO_FILTER_NEAREST,
};

struct lartvio_panel {
	bool bits_18, no_dither;
	bool jeida;			/* LVDS only. */
	bool falling_edge;		/* RGB, or an SSD1963's panel. */
	bool de_low;			/* RGB only. */
	uint32_t pwm_hz;		/* From 100 to 50,000; 0 means 1,000. */
	/*
	 * Power to signals, signals to backlight, and the least time off. 0 means 10, 200, 500 ms.
	 * An 8080 panel is in reset for the second, and gets as long again; the first follows a soft reset.
	 */
	uint32_t power_us, backlight_us, off_us;
};

/* The levels of black and white for DVI and HDMI. By default only HDMI's are limited, in CTA-861's modes but 640x480. */
enum lartvio_range {
	LARTVIO_RANGE_AUTO,
	LARTVIO_RANGE_FULL,
	LARTVIO_RANGE_LIMITED,
};

/* What a monitor takes beyond DVI. Unless it `is_known`, the HDMI sink reads the EDID as it wakes, and without one sends DVI. */
struct lartvio_monitor {
	bool is_known;
	bool hdmi, audio;
	bool either_range;	/* It can be told that the range is not the mode's default. */
};

/* What a monitor is sent. */
struct lartvio_monitor_signal {
	bool hdmi;		/* The mode needs 62 clocks of blanking for it. */
	bool audio;		/* It needs 25 MHz, and blanking for 52,000 packets a second. */
	bool limited;
	bool range_is_known;	/* Otherwise the monitor must be set to it by its own menu. */
	uint8_t vic;
};

/* What the sink sends. Another raster puts it to sleep first. */
struct lartvio_raster {
	uint32_t standard;
	bool embedded_codes;	/* The encoder is slave to BT.656 codes. */
	int32_t hsync_trim;
	struct lartvio_mode mode;	/* Of a screen or a stream. With 0 Hz, lartvio_usual_mode(). */
	struct lartvio_panel panel;
	struct lartvio_own_raster own;
	uint32_t range;		/* An enum lartvio_range. */
	struct lartvio_monitor monitor;
};

struct lartvio_display_format {
	struct lartvio_raster raster;
	uint32_t format;
	struct lartvio_size size;		/* Or 0x0 for the whole raster. */
	struct lartvio_size virtual_size;	/* Of the buffers, if they are larger. */
	uint32_t stride;			/* If lines are padded beyond a word. */
	uint32_t pan_x, pan_y;
	/* Where the picture goes, with an even X. If empty, it is centred and sized by `enlarge`. */
	struct lartvio_rect place;
	uint32_t enlarge;		/* An enum lartvio_enlarge. */
	struct lartvio_size aspect;	/* Or 0x0: square pixels, but for a television's and a PC's text. */
	uint32_t border;		/* 0xRRGGBB. */
	/*
	 * At most one of these: show a buffer's fields in turn, make a frame of each, or show both at once. With none,
	 * live interlaced video gets the best that the design, the bus and the number of buffers allow, and all else is woven.
	 * `adaptive` keeps each buffer while later fields need it, so use at least five, or seven of single fields.
	 */
	bool bob, adaptive, weave;
	bool alternate;			/* Each buffer holds one field. */
	bool border_when_dry;		/* Give the last buffer back, and do not repeat it. */
	/* If chroma is padded otherwise than Y, or its planes do not follow that one. */
	uint32_t chroma_stride, chroma_starts[2];
	uint32_t matrix;		/* An enum lartvio_matrix. */
	bool paged;			/* As for capture. */
	struct lartvio_size screen_aspect;	/* If the screen stretches the mode to another shape. */
	uint32_t filter;		/* An enum lartvio_filter. */
	uint32_t scanlines;		/* In percent, for a picture at twice its height or more. It needs four taps. */
};

/* What the display does to its picture. The gains are in 128ths; nominal are 0, 128 and 128. */
struct lartvio_adjustment {
	int8_t brightness;
	uint8_t contrast, saturation;
};

/* Chips' settings */

enum lartvio_input {
	LARTVIO_AI11,
	LARTVIO_AI12,
	LARTVIO_AI21,
	LARTVIO_AI22,
	LARTVIO_S_VIDEO_1,
	LARTVIO_S_VIDEO_2,
};

/* A decoder's, in the SAA7113's units; and the composite source's in colour. Nominal are 128, 71, 64 and 0. */
struct lartvio_controls {
	uint8_t brightness, contrast, saturation;
	int8_t hue;
};

/* A camera's. Nominal are 0, 64 and 64; the last two go up to 127. */
struct lartvio_sensor_controls {
	int8_t brightness;
	uint8_t contrast, saturation;
	bool mirror, flip;
};

/* Which loops the driver closes, in place of the sensor's own. */
struct lartvio_automatic {
	bool exposure, white_balance;
	uint8_t target;		/* Exposure aims at the typical light that gives this green. 0 means 112. */
};

/* What they have set: line times, a gain in 16ths, and those of red and blue in 128ths. */
struct lartvio_exposure {
	uint32_t lines, gain, red, blue;
};

/* The device */

struct lartvio_features {
	uint32_t source;	/* A LARTVIO_SOURCE_KIND_. */
	uint32_t sink;		/* A LARTVIO_SINK_KIND_, if it has a display. */
	uint32_t formats;	/* Bit n is set if format n is built. */
	uint32_t fifo_depth, enlarger_width;
	bool display, any_size, lean, page_tables, axi;
	bool source_interlaced, source_wide, sink_interlaced, sink_wide, sink_takes_rgb;
	bool statistics, key, adjuster;
	uint32_t edge_rounds;
	bool source_bt709, sink_bt709;
	bool area_filter, four_taps, deinterlacer;
	uint32_t axi_width;
	uint32_t source_max_hz, sink_max_hz;	/* The fastest modes that it is built for. */
};

/* Frames since stream on. Lost ones went by uncaptured, or were overtaken in a live display. */
struct lartvio_counters {
	uint32_t processed, damaged, lost;
	uint32_t frames, last_faults;	/* The display's. */
	uint32_t irregular;		/* Of those processed, the ones with oddities. */
	uint32_t without_signal;	/* Frame times in which none began, from the first frame on. */
	uint32_t frame_times;		/* No good frame with a lower position is still to come. */
};

/* The last good frame, from which time is counted. */
struct lartvio_anchor {
	uint64_t time_ns;
	uint32_t sequence, position;
	uint32_t over;		/* Frame times from its own on that are over; 0 before any frame. */
	uint32_t without_signal;
	int32_t late;		/* What rounding has left of earlier gaps. */
};

struct lartvio_queue {
	struct lartvio_buffer *first;
};

struct lartvio_load {
	uint32_t format, line_bytes, beat_bytes, lines, lines_a_second, line_ns;
	bool paged;
};

/* A capture format that has been checked, with its defaults filled in. */
struct lartvio_capture_plan {
	struct lartvio_capture_format format;
	struct lartvio_layout layout;
	struct lartvio_size source;	/* The source's whole picture. */
	uint32_t frames, seconds;	/* Its rate, not in lowest terms. */
	uint64_t frame_ns;
	bool interlaced;
	struct lartvio_grid grid;	/* Of its statistics. */
	uint32_t wire, window_lines, lines[2];
	struct lartvio_load load;
};

struct lartvio_display_plan {
	struct lartvio_display_format format;
	struct lartvio_layout layout;
	struct lartvio_size screen;	/* The sink's whole picture. */
	bool shrinks;
	struct lartvio_load load;
};

struct lartvio_stream {
	struct lartvio_counters counters;
	struct lartvio_queue waiting, done;
	bool has_format, streaming;
	uint8_t power, engine;
};

/* Keyed video. Once it is not live, it waits for the display to let go of its buffer. */
struct lartvio_layer {
	struct lartvio_buffer *buffer;
	struct lartvio_rect place;
	uint32_t format, matrix, key;
	bool is_live, is_read;
};

/* All that one axis's weights follow from. With no step, there are none. */
struct lartvio_weights {
	int32_t filter, step, darkening, dark_rows;
	bool is_aligned;
};

/* The buffers that the deinterlacer's channels read, if it has them all. */
struct lartvio_neighbours {
	const struct lartvio_buffer *buffers[3];
	bool is_last;
};

/* Read `features`, `wakes`, `decoder_address`, `controls`, `edges`, `exposure` and the two plans. Write nothing. */
struct lartvio {
	struct lartvio_bus bus;
	struct lartvio_features features;
	const char *why;
	uint32_t control, last_ticks;
	uint64_t ticks;

	struct lartvio_stream capture;
	struct lartvio_capture_plan capture_plan;
	/* While live video follows its source: the plan in force, and one that waits for the core to stop. */
	struct lartvio_capture_plan followed_plan, next_plan;
	bool follows, has_followed, has_next, is_in_doubt;
	uint32_t wakes;	/* How often the source has been started, and so lost its settings. */
	uint32_t submitted, collected, last_sequence, begun, passed;
	struct lartvio_anchor anchor;
	bool reset_high, chip_is_stale, job_repeats;
	struct lartvio_edges edges;

	uint8_t decoder_address, input, colour;
	struct lartvio_controls controls;
	uint64_t unlocked_at_ns, asked_at_ns, locked_since_ns;
	bool is_locked;
	struct lartvio_sensor_controls sensor_controls;
	bool has_sensor_controls;
	const uint8_t *sensor_table, *edid;
	size_t sensor_writes, edid_bytes;
	struct lartvio_automatic automatic;	/* With no target, the sensor is left as it is. */
	struct lartvio_exposure exposure, next_exposure;
	uint64_t told_at_ns;

	struct lartvio_stream display;
	struct lartvio_display_plan display_plan;
	struct lartvio_monitor_signal signal;
	struct lartvio_buffer *shown;
	uint32_t shown_since, taken, display_status, vsyncs;
	uint8_t pending, dimmed_by;
	bool blank, stale, replaced, is_emptying;
	struct lartvio_rows owed, named;
	uint32_t shadow, shadow_limit;
	struct lartvio_adjustment adjustment;
	struct lartvio_layer layer;
	/* Of the running job, and of the last one written. */
	struct lartvio_neighbours neighbours[2];
	uint32_t banks[2];
	struct lartvio_weights weights[2][2];	/* By bank and axis. */
};

/* What lartvio_service() gives, and INTERRUPT_MASK takes. */
#define LARTVIO_EVENT_CAPTURE_START 1u
#define LARTVIO_EVENT_CAPTURE_END 2u
#define LARTVIO_EVENT_DISPLAY_START 4u
#define LARTVIO_EVENT_DISPLAY_END 8u

/* Probes the ID and resets the core. The chips stay asleep until a stream needs them. */
enum lartvio_error lartvio_open(struct lartvio *dev, const struct lartvio_bus *bus);
/* Stops all DMA, and switches a panel off in order. After an error, call it again. */
enum lartvio_error lartvio_close(struct lartvio *dev);
const char *lartvio_why(const struct lartvio *dev);
/* The interrupt handler. Every call that waits does this too. */
uint32_t lartvio_service(struct lartvio *dev);
/* The core's time. It stays right if this, or the handler, runs every 8 seconds. */
uint64_t lartvio_now_ns(struct lartvio *dev);
/* As of the last interrupt served. */
struct lartvio_counters lartvio_capture_counters(const struct lartvio *dev);
struct lartvio_counters lartvio_display_counters(const struct lartvio *dev);

/* Capture */

bool lartvio_captures(const struct lartvio *dev, uint32_t format);
/* Each size from `least` to `most`, in steps. */
struct lartvio_sizes {
	struct lartvio_size least, most, step;
};

/* What a format's crop, which must be set, can be scaled to. The steps are those that hold at its `size`. */
struct lartvio_sizes lartvio_capture_sizes(const struct lartvio *dev,
					   const struct lartvio_capture_format *format);
/* The matrix that a format would get. Its `size` must be set. */
uint32_t lartvio_capture_matrix(const struct lartvio *dev, const struct lartvio_capture_format *format);
enum lartvio_error lartvio_try_capture_format(struct lartvio *dev,
					      const struct lartvio_capture_format *format,
					      struct lartvio_capture_plan *plan);
/*
 * Only while the stream is off. `layout` may be NULL. Another format drops the frames that have not been
 * taken, and queues their buffers again. One that is now too small comes back with LARTVIO_FAULT_SETTINGS.
 */
enum lartvio_error lartvio_set_capture_format(struct lartvio *dev,
					      const struct lartvio_capture_format *format,
					      struct lartvio_layout *layout);
enum lartvio_error lartvio_queue_capture(struct lartvio *dev, struct lartvio_buffer *buffer);
enum lartvio_error lartvio_capture_on(struct lartvio *dev);
/* After a timeout the stream is off all the same, and its buffers are kept until the burst ends. */
enum lartvio_error lartvio_capture_off(struct lartvio *dev);
/*
 * Until the stream stops, has it follow a television source between 50 and 60 Hz, within eight fields.
 * lartvio_show_live() calls this, and keyed video whose window suits both standards needs only lartvio_service().
 * The buffers keep their layout. A taller picture is scaled down to it, and a lower one fills only its `rows`.
 */
void lartvio_follow_source(struct lartvio *dev);
/* The oldest finished frame, good or damaged; or NULL. */
struct lartvio_buffer *lartvio_take_capture(struct lartvio *dev);
/* The same, but it waits, and says why none came. */
enum lartvio_error lartvio_dequeue_capture(struct lartvio *dev, uint32_t timeout_us,
					   struct lartvio_buffer **buffer);
/* A buffer that was not filled, once the stream is off and the core has let go; or NULL. */
struct lartvio_buffer *lartvio_reclaim_capture(struct lartvio *dev);
/* A stream that was on goes on after a sleep. */
enum lartvio_error lartvio_wake_capture(struct lartvio *dev);
enum lartvio_error lartvio_sleep_capture(struct lartvio *dev);
/* The source chip is in reset while its pin is high. Say so before it is woken. */
void lartvio_set_source_reset_high(struct lartvio *dev, bool high);
bool lartvio_has_signal(struct lartvio *dev);
/* At any time. They count from the next buffer that the core is given. */
enum lartvio_error lartvio_set_edges(struct lartvio *dev, const struct lartvio_edges *edges);

/*
 * Shows the capture format at `x`, `y` of the display's picture, wherever that holds the colour `key`,
 * which is 0xRRGGBB. Both pixel formats must be RGB, or neither, and YCbCr needs one matrix. `buffer` is
 * for the video, and shows as it is until the first frame. It needs no call and no interrupt until
 * lartvio_capture_off().
 */
enum lartvio_error lartvio_keyed_overlay_on(struct lartvio *dev, struct lartvio_buffer *buffer,
					    uint32_t x, uint32_t y, uint32_t key);
/* After that: its buffer, once neither side has it; or NULL. */
struct lartvio_buffer *lartvio_reclaim_overlay(struct lartvio *dev);

/* A decoder. The settings may change at any time, and last through sleep. */
enum lartvio_error lartvio_set_input(struct lartvio *dev, enum lartvio_input input);
/* A LARTVIO_COLOUR_. For the composite sources, it fixes whether black has set-up. */
enum lartvio_error lartvio_set_colour_standard(struct lartvio *dev, uint32_t colour);
enum lartvio_error lartvio_set_controls(struct lartvio *dev,
					const struct lartvio_controls *controls);
/* The standard that it, or an analogue source, is locked to now; or LARTVIO_E_NO_SIGNAL. */
enum lartvio_error lartvio_locked_standard(struct lartvio *dev, uint32_t *standard);
/* Wakes it, or an analogue source, and waits for it to lock, until 3 s after it woke or changed its input. */
enum lartvio_error lartvio_detect_signal(struct lartvio *dev, uint32_t *standard);

/* An analogue source's default for PAL or NTSC, to be changed; or NULL. */
const struct lartvio_sampling *lartvio_default_sampling(const struct lartvio *dev,
							uint32_t standard);

/* A camera. Until the first call it keeps the picture that it has after reset. */
enum lartvio_error lartvio_set_sensor_controls(struct lartvio *dev,
					       const struct lartvio_sensor_controls *controls);
/* The clock that the core gives it, or 0 for any other source. */
uint32_t lartvio_sensor_clock_hz(const struct lartvio *dev);
/* Up to 256 pairs of register and value, sent after the driver's own. They are not copied. */
enum lartvio_error lartvio_set_sensor_table(struct lartvio *dev, const uint8_t *pairs,
					    size_t count);
/* By the statistics, if the format has them. When a setting changes, lartvio_service() spends up to 2 ms on I2C. */
enum lartvio_error lartvio_set_automatic(struct lartvio *dev, const struct lartvio_automatic *loops);

/* The RGB source. Its EDID has one or two blocks, and is not copied; with none, hot plug is low. */
enum lartvio_error lartvio_serve_edid(struct lartvio *dev, const uint8_t *edid, size_t bytes);
/* The last frame's raster, without waiting. Says whether there is one. */
bool lartvio_last_mode(struct lartvio *dev, struct lartvio_mode *mode);
/* Wakes it, and waits for two frames in a row with the same raster. */
enum lartvio_error lartvio_measure_mode(struct lartvio *dev, uint32_t timeout_us,
					struct lartvio_mode *mode);

/* Display */

bool lartvio_shows(const struct lartvio *dev, uint32_t format);
/* The standard's mode, or an 8080 panel's own; or NULL. */
const struct lartvio_mode *lartvio_usual_mode(const struct lartvio *dev, uint32_t standard);
enum lartvio_error lartvio_try_display_format(struct lartvio *dev,
					      const struct lartvio_display_format *format,
					      struct lartvio_display_plan *plan);
/* Only while the stream is off. `layout` may be NULL. */
enum lartvio_error lartvio_set_display_format(struct lartvio *dev,
					      const struct lartvio_display_format *format,
					      struct lartvio_layout *layout);
/* For at least `repeat` frames, after those queued before it. The change never tears. */
enum lartvio_error lartvio_queue_display(struct lartvio *dev, struct lartvio_buffer *buffer,
					 uint32_t repeat);
/*
 * A captured frame, with its own shape, in place of any such that still waits, so that delay never builds up.
 * A damaged one is given back unseen, unless capture keeps such frames.
 */
enum lartvio_error lartvio_show_live(struct lartvio *dev, struct lartvio_buffer *buffer);
/* In place of all the queue: a buffer, or NULL for the border, in any format of the same raster. */
enum lartvio_error lartvio_replace_display(struct lartvio *dev,
					   const struct lartvio_display_format *format,
					   struct lartvio_buffer *buffer);
/* Whether the screen has all that was asked for. */
bool lartvio_display_is_settled(const struct lartvio *dev);
enum lartvio_error lartvio_display_on(struct lartvio *dev);
/* Every buffer can then be taken. After a timeout, once the burst has ended. */
enum lartvio_error lartvio_display_off(struct lartvio *dev);
/* The oldest buffer that the display no longer reads; or NULL. */
struct lartvio_buffer *lartvio_take_display(struct lartvio *dev);
enum lartvio_error lartvio_wait_for_vsync(struct lartvio *dev, uint32_t timeout_us);
/* These four act from the next frame on. */
enum lartvio_error lartvio_pan(struct lartvio *dev, uint32_t x, uint32_t y);
void lartvio_set_border(struct lartvio *dev, uint32_t rgb);
void lartvio_blank(struct lartvio *dev, bool blank);
enum lartvio_error lartvio_set_adjustment(struct lartvio *dev, const struct lartvio_adjustment *adjustment);
enum lartvio_error lartvio_wake_display(struct lartvio *dev);
enum lartvio_error lartvio_sleep_display(struct lartvio *dev);
enum lartvio_error lartvio_set_backlight(struct lartvio *dev, uint8_t level);

/* An 8080 panel. The memory that its shadow needs, or 0 for any other sink. */
uint32_t lartvio_shadow_bytes(const struct lartvio *dev);
/* Before it is woken: that much, on a KiB. It is the core's until lartvio_close() succeeds. */
enum lartvio_error lartvio_set_shadow(struct lartvio *dev, uint32_t address);
/* Has its next frame sent whole. */
enum lartvio_error lartvio_refresh_panel(struct lartvio *dev);
/* A command of your own and its data, between two updates. It lasts until the display sleeps. */
enum lartvio_error lartvio_panel_command(struct lartvio *dev, uint16_t command, const uint16_t *data,
					 size_t count);
/*
 * These name the rows that differ from the buffer before, or that have changed in the one on show.
 * Until a buffer comes without rows, the core reads no others. Any other sink ignores them.
 */
enum lartvio_error lartvio_flip_rows(struct lartvio *dev, struct lartvio_buffer *buffer,
				     struct lartvio_rows rows);
enum lartvio_error lartvio_replace_rows(struct lartvio *dev,
					const struct lartvio_display_format *format,
					struct lartvio_buffer *buffer, struct lartvio_rows rows);
void lartvio_update_rows(struct lartvio *dev, struct lartvio_rows rows);

/* A monitor. `plugs`, unless NULL, gets a count that changes with each plugging. */
bool lartvio_monitor_is_connected(struct lartvio *dev, uint32_t *plugs);
/* As many blocks as `*bytes` has room for, which then says how much came. A bad extension fails its checksum. */
enum lartvio_error lartvio_read_edid(struct lartvio *dev, uint8_t *edid, size_t *bytes);
/*
 * Gives `format` the EDID's best mode that can be made, the screen's shape and what it takes beyond DVI. First comes the
 * capture format's rate; then the preferred mode; 50 Hz or more; the screen's shape; and size. A bad extension is passed over.
 */
enum lartvio_error lartvio_choose_mode(struct lartvio *dev, const uint8_t *edid, size_t bytes,
				       struct lartvio_display_format *format);

/* What an EDID promises. With 0 bytes it is DVI. */
struct lartvio_monitor lartvio_monitor_of(const uint8_t *edid, size_t bytes);
/* What the monitor is being sent, while the sink is awake; or NULL. */
const struct lartvio_monitor_signal *lartvio_monitor_signal(const struct lartvio *dev);

#define LARTVIO_EDID_BLOCK 128u

/* An EDID of one block that offers this mode. Says whether the mode can be used. */
bool lartvio_write_edid(const struct lartvio_mode *mode, uint8_t block[LARTVIO_EDID_BLOCK]);

#ifdef __cplusplus
}
#endif

#endif

// SPDX-License-Identifier: MIT OR Apache-2.0
/* Shows the source live, and a test card while there is none. */
#include <generated/mem.h>

#include "firmware.h"

#define FRAME_BYTES (WIDTH * HEIGHT * 2)
/* Two are queued for capture, one waits for the screen, and one is on it. */
#define FRAMES 4
/* The board makes this in place of the mode's 25.175 MHz. */
#define PIXEL_HZ 25000000
#define FRAME_TIMEOUT_US 500000
#define RETRY_NS 200000000

static struct lartvio dev;
static struct lartvio_buffer card, frames[FRAMES];
/* Those that neither side holds. */
static bool is_spare[FRAMES];
static bool card_is_queued;

static enum lartvio_error show_card(void)
{
	if (card_is_queued)
		return LARTVIO_OK;
	card_is_queued = true;
	return lartvio_queue_display(&dev, &card, 1);
}

static enum lartvio_error start_screen(void)
{
	struct lartvio_display_format format = { .format = LARTVIO_FORMAT_RGB565 };
	enum lartvio_error error;

	format.raster.mode = *lartvio_named_mode("640x480");
	format.raster.mode.pixel_hz = PIXEL_HZ;
	error = lartvio_set_display_format(&dev, &format, NULL);
	if (!error)
		error = show_card();
	return error ? error : lartvio_display_on(&dev);
}

static void collect_from_screen(void)
{
	struct lartvio_buffer *buffer;

	while ((buffer = lartvio_take_display(&dev))) {
		if (buffer == &card)
			card_is_queued = false;
		else
			is_spare[buffer - frames] = true;
	}
}

static enum lartvio_error start_source(void)
{
	struct lartvio_capture_format format = {
		.format = LARTVIO_FORMAT_RGB565,
		.size = { WIDTH, HEIGHT },
		.sensor.always_yuv = true,
	};
	enum lartvio_error error = LARTVIO_OK;

	if (dev.features.source == LARTVIO_SOURCE_KIND_SAA7113)
		error = lartvio_detect_signal(&dev, &format.standard);
	if (!error)
		error = lartvio_set_capture_format(&dev, &format, NULL);
	return error ? error : lartvio_capture_on(&dev);
}

/* Until the source fails. */
static void show_source(void)
{
	struct lartvio_buffer *frame;
	bool is_live = false;
	int n;

	for (;;) {
		collect_from_screen();
		for (n = 0; n < FRAMES; n++) {
			if (is_spare[n])
				is_spare[n] = lartvio_queue_capture(&dev, &frames[n]) != LARTVIO_OK;
		}
		if (lartvio_dequeue_capture(&dev, FRAME_TIMEOUT_US, &frame))
			return;
		if (frame->faults || lartvio_show_live(&dev, frame)) {
			is_spare[frame - frames] = true;
		} else if (!is_live) {
			say("showing the source", "");
			is_live = true;
		}
	}
}

/* Asleep, a chip that is plugged in later gets its whole set-up. */
static void stop_source(void)
{
	struct lartvio_buffer *frame;

	lartvio_capture_off(&dev);
	lartvio_sleep_capture(&dev);
	while ((frame = lartvio_take_capture(&dev)) || (frame = lartvio_reclaim_capture(&dev)))
		is_spare[frame - frames] = true;
}

int main(void)
{
	const char *said = NULL;
	bool reset_high = false;
	int n;

	if (!start_machine()) {
		say("the SDRAM fails its test", "");
		return 1;
	}
	card = (struct lartvio_buffer){ .address = MAIN_RAM_BASE, .bytes = FRAME_BYTES };
	for (n = 0; n < FRAMES; n++) {
		frames[n] = card;
		frames[n].address += (n + 1) * FRAME_BYTES;
		is_spare[n] = true;
	}
	draw_card(card.address);
	if (lartvio_open(&dev, &video_bus) || start_screen()) {
		say("no screen: ", lartvio_why(&dev));
		return 1;
	}
	say("showing the test card", "");
	for (;;) {
		enum lartvio_error error = start_source();

		if (!error) {
			said = NULL;
			show_source();
		}
		if (said != lartvio_why(&dev))
			say("no source: ", said = lartvio_why(&dev));
		stop_source();
		/* A camera that does not answer may be one whose reset is active high. */
		if (error == LARTVIO_E_CHIP && dev.features.source == LARTVIO_SOURCE_KIND_OV7660)
			lartvio_set_source_reset_high(&dev, reset_high = !reset_high);
		collect_from_screen();
		show_card();
		video_bus.delay_ns(NULL, RETRY_NS);
		lartvio_service(&dev);
	}
}

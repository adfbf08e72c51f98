// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The pixel clock, which runs only while there is a picture; and the clock that the core gives a camera. */

#include <linux/clk.h>
#include <linux/clk-provider.h>

#include "device.h"

/* How far a pixel clock may be off, as a part of it: DVI's and VESA's 0.5%. */
#define CLOCK_TOLERANCE 200
#define MOST_TRIES 8

/* Many dividers, such as a Zynq's, never round up. So it asks for more, by just less than the last answer was off. */
u32 lartvio_nearest_pixel_hz(struct lartvio_device *ld, u32 hz)
{
	long best = max(clk_round_rate(ld->pixel_clock, hz), 0L), other;
	int n;

	for (n = 0; n < MOST_TRIES && best != hz; n++) {
		other = clk_round_rate(ld->pixel_clock, hz + abs(best - (long)hz) - 1);
		if (abs(other - (long)hz) >= abs(best - (long)hz))
			break;
		best = other;
	}
	return best;
}

static bool is_near(long rate, u32 hz)
{
	return abs(rate - (long)hz) <= hz / CLOCK_TOLERANCE;
}

/* These three are called under the device's lock. */
bool lartvio_can_make_pixel_clock(void *context, u32 hz)
{
	struct lartvio_device *ld = context;

	return ld->pixel_clock && is_near(lartvio_nearest_pixel_hz(ld, hz), hz);
}

void lartvio_stop_pixel_clock(struct lartvio_device *ld)
{
	if (ld->pixel_clock_runs)
		clk_disable_unprepare(ld->pixel_clock);
	ld->pixel_clock_runs = false;
}

/* Some clocks can be set only while they are off. */
bool lartvio_set_pixel_clock(void *context, u32 hz)
{
	struct lartvio_device *ld = context;

	lartvio_stop_pixel_clock(ld);
	ld->pixel_clock_runs = !clk_set_rate(ld->pixel_clock, lartvio_nearest_pixel_hz(ld, hz)) &&
			       is_near(clk_get_rate(ld->pixel_clock), hz) && !clk_prepare_enable(ld->pixel_clock);
	return ld->pixel_clock_runs;
}

int lartvio_offer_sensor_clock(struct lartvio_device *ld)
{
	struct clk_hw *clock;

	if (!device_property_present(ld->dev, "#clock-cells"))
		return 0;
	clock = devm_clk_hw_register_fixed_rate(ld->dev, dev_name(ld->dev), NULL, 0, lartvio_sensor_clock_hz(&ld->core));
	return PTR_ERR_OR_ZERO(clock) ?: devm_of_clk_add_hw_provider(ld->dev, of_clk_hw_simple_get, clock);
}

// SPDX-License-Identifier: MIT OR Apache-2.0
/* The interrupt. */

uint32_t lartvio_service(struct lartvio *dev)
{
	uint32_t events = GET(IRQ_RAISED, peek(dev, LARTVIO_INTERRUPT));

	poke(dev, LARTVIO_INTERRUPT, PUT(IRQ_CLEAR, events));
	read_clock(dev);
	service_capture(dev);
	follow_source(dev);
	service_display(dev);
	dev->vsyncs += (events & LARTVIO_EVENT_DISPLAY_END) != 0;
	return events;
}

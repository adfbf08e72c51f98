// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The interrupt. Its thread may wait for the lock behind I2C, so vblank is stamped before that. */

#include <linux/interrupt.h>

#include "device.h"

static void stamp(struct lartvio_device *ld, u32 events)
{
	struct lartvio_kms *kms = READ_ONCE(ld->kms);

	if (kms && (events & LARTVIO_EVENT_DISPLAY_START))
		lartvio_kms_vblank(kms);
}

/* Masks only the events that have come, so that the others are still heard. */
static irqreturn_t hold_events(int irq, void *context)
{
	struct lartvio_device *ld = context;
	u32 events;

	spin_lock(&ld->mask_lock);
	events = lartvio_read(ld, LARTVIO_INTERRUPT) & ld->mask & ~ld->held;
	ld->held |= events;
	lartvio_write_mask(ld);
	/* The pin falls once the write has arrived. */
	lartvio_read(ld, LARTVIO_ID);
	spin_unlock(&ld->mask_lock);
	stamp(ld, events);
	return events ? IRQ_WAKE_THREAD : IRQ_NONE;
}

static irqreturn_t serve_events(int irq, void *context)
{
	struct lartvio_device *ld = context;
	struct lartvio *core = lartvio_lock(ld);
	u32 before = READ_ONCE(ld->held), events = lartvio_service(core), unheard;

	spin_lock_irq(&ld->mask_lock);
	unheard = events & ~ld->held;
	ld->held &= ~(before | events);
	lartvio_write_mask(ld);
	spin_unlock_irq(&ld->mask_lock);
	stamp(ld, unheard);
	lartvio_unlock(ld);
	return IRQ_HANDLED;
}

int lartvio_irq_request(struct lartvio_device *ld)
{
	int ret = devm_request_threaded_irq(ld->dev, ld->irq, hold_events, serve_events, 0, KBUILD_MODNAME, ld);

	return ret ? dev_err_probe(ld->dev, ret, "cannot have the interrupt\n") : 0;
}

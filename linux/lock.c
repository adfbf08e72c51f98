// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The C driver's registers and its lock, and the device's lifetime. */

#include <linux/delay.h>
#include <linux/io.h>
#include <linux/slab.h>

#include "device.h"

struct lartvio *lartvio_lock(struct lartvio_device *ld)
{
	mutex_lock(&ld->lock);
	return &ld->core;
}

/* Any call may have finished buffers, so they are passed on here. */
void lartvio_unlock(struct lartvio_device *ld)
{
	struct lartvio_buffer *keyed = lartvio_reclaim_overlay(&ld->core);

	if (keyed)
		lartvio_pages_free(ld->dev, container_of(keyed, struct lartvio_pages, buffer));
	if (ld->video)
		ld->collect_video(ld->video);
	if (ld->kms)
		ld->collect_kms(ld->kms);
	mutex_unlock(&ld->lock);
}

/* Unlocks, and gives the errno. What a program cannot cause goes to the log, with its cause. */
int lartvio_finish(struct lartvio_device *ld, enum lartvio_error error)
{
	static const int errnos[] = {
		[LARTVIO_E_NO_BOARD] = ENODEV,
		[LARTVIO_E_NOT_BUILT] = EINVAL,
		[LARTVIO_E_INVALID] = EINVAL,
		[LARTVIO_E_BANDWIDTH] = ENOSPC,
		[LARTVIO_E_BUFFER] = EINVAL,
		[LARTVIO_E_STATE] = EBUSY,
		[LARTVIO_E_CHIP] = EIO,
		[LARTVIO_E_NO_SIGNAL] = ENOLINK,
		[LARTVIO_E_WRONG_SIGNAL] = ENOLCK,
		[LARTVIO_E_TIMEOUT] = ETIMEDOUT,
		[LARTVIO_E_CORE_RESET] = EIO,
		[LARTVIO_E_NO_MONITOR] = ENOLINK,
		[LARTVIO_E_EDID] = EINVAL,
	};

	if (errnos[error] == EIO)
		dev_err_ratelimited(ld->dev, "%s\n", lartvio_why(&ld->core));
	else if (error)
		dev_dbg(ld->dev, "%s\n", lartvio_why(&ld->core));
	lartvio_unlock(ld);
	return -errnos[error];
}

u32 lartvio_read(void *context, u32 offset)
{
	struct lartvio_device *ld = context;

	return ld->regs ? readl(ld->regs + offset) : 0;
}

void lartvio_write(void *context, u32 offset, u32 value)
{
	struct lartvio_device *ld = context;

	if (ld->regs)
		writel(value, ld->regs + offset);
}

/*
 * Stops DMA, however long memory holds a burst up: its pages are freed next. If the ID is gone, so is
 * the core, and with it the burst.
 */
void lartvio_insist(struct lartvio_device *ld, enum lartvio_error (*stop)(struct lartvio *core))
{
	while (lartvio_call(ld, stop) && lartvio_read(ld, LARTVIO_ID) == LARTVIO_SIGNATURE_VALUE) {
		dev_warn_ratelimited(ld->dev, "memory has not finished a burst; waiting for it\n");
		msleep(100);
	}
}

/* Under `mask_lock`. */
void lartvio_write_mask(struct lartvio_device *ld)
{
	lartvio_write(ld, LARTVIO_INTERRUPT_MASK, ld->mask & ~ld->held);
}

/* Lets events raise the interrupt from now on, or no longer. */
void lartvio_listen(struct lartvio_device *ld, u32 events, bool on)
{
	unsigned long flags;

	spin_lock_irqsave(&ld->mask_lock, flags);
	if (on)
		lartvio_write(ld, LARTVIO_INTERRUPT, events & ~ld->mask);
	ld->mask = on ? ld->mask | events : ld->mask & ~events;
	lartvio_write_mask(ld);
	spin_unlock_irqrestore(&ld->mask_lock, flags);
}

static void lartvio_free(struct kref *ref)
{
	struct lartvio_device *ld = container_of(ref, struct lartvio_device, ref);

	put_device(ld->dev);
	kfree(ld);
}

void lartvio_put(struct lartvio_device *ld)
{
	kref_put(&ld->ref, lartvio_free);
}

/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the module's parts share. */
#ifndef LARTVIO_DEVICE_H
#define LARTVIO_DEVICE_H

#include <linux/bitmap.h>
#include <linux/i2c.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/scatterlist.h>
#include <linux/spinlock.h>
#include <linux/version.h>

#include "lartvio_driver.h"

#define LARTVIO_KEPT_REGISTERS 128

struct lartvio_adapter {
	struct i2c_adapter i2c;
	const struct lartvio_bus *bus;
	u32 wires;
	/* What has been written to the chip at this address, which forgets it in its sleep. */
	u16 kept_address;
	u8 kept[LARTVIO_KEPT_REGISTERS];
	DECLARE_BITMAP(is_kept, LARTVIO_KEPT_REGISTERS);
};

/* It outlives an unbind for as long as a file is open. */
struct lartvio_device {
	struct kref ref;
	struct device *dev;
	struct clk *pixel_clock;
	struct lartvio_adapter chips, ddc;
	int irq;
	/* The first standard of capture and of the TV encoder. */
	u32 standard;

	/* Guards the next three. The C driver lets go of it while it waits for a chip. */
	struct mutex lock;
	struct lartvio core;
	struct lartvio_video *video;
	struct lartvio_kms *kms;

	/* For each of those: passes its finished buffers on. */
	void (*collect_video)(struct lartvio_video *video);
	void (*collect_kms)(struct lartvio_kms *kms);

	/* Guards `mask`, which DRM changes in atomic context. */
	spinlock_t mask_lock;
	u32 mask;
	/* NULL after an unbind. It changes under both locks. */
	void __iomem *regs;
};

/* lock.c */
u32 lartvio_read(void *context, u32 offset);
void lartvio_write(void *context, u32 offset, u32 value);
struct lartvio *lartvio_lock(struct lartvio_device *ld);
void lartvio_unlock(struct lartvio_device *ld);
int lartvio_finish(struct lartvio_device *ld, enum lartvio_error error);
void lartvio_insist(struct lartvio_device *ld, enum lartvio_error (*stop)(struct lartvio *core));
void lartvio_listen(struct lartvio_device *ld, u32 events, bool on);
void lartvio_put(struct lartvio_device *ld);

/* Calls the C driver under the lock, and gives an errno. */
#define lartvio_call(ld, function, ...) \
	lartvio_finish(ld, function(lartvio_lock(ld), ##__VA_ARGS__))

/* adapter.c */
int lartvio_adapter_add(struct lartvio_device *ld, struct lartvio_adapter *adapter, u32 wires);
int lartvio_adapter_restore(struct lartvio_adapter *adapter);

/* pages.c */
struct lartvio_table {
	__le32 *entries;
	dma_addr_t address;
	size_t size;
};

int lartvio_table_alloc(struct device *dev, struct lartvio_table *table, size_t bytes);
void lartvio_table_free(struct device *dev, struct lartvio_table *table);
int lartvio_table_fill(struct lartvio_table *table, struct sg_table *sgt, size_t bytes,
		       struct lartvio_buffer *buffer);

/* Scattered pages that are the module's own. */
struct lartvio_pages {
	struct lartvio_buffer buffer;
	struct lartvio_table table;
	struct sg_table sgt;
	void *memory;
	bool is_mapped;
};

struct lartvio_pages *lartvio_pages_alloc(struct device *dev, size_t bytes, u16 filling);
void lartvio_pages_free(struct device *dev, struct lartvio_pages *pages);

/* video.c and queue.c */
int lartvio_video_add(struct lartvio_device *ld);
void lartvio_video_remove(struct lartvio_device *ld);
void lartvio_video_collect(struct lartvio_video *video);

/* kms.c */
int lartvio_kms_add(struct lartvio_device *ld);
void lartvio_kms_remove(struct lartvio_device *ld);
void lartvio_kms_vblank(struct lartvio_kms *kms);
void lartvio_kms_collect(struct lartvio_kms *kms);

#endif

/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the module's parts share. */
#ifndef LARTVIO_DEVICE_H
#define LARTVIO_DEVICE_H

#include <linux/bitmap.h>
#include <linux/i2c.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/scatterlist.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "compat.h"
#include "lartvio_driver.h"

#define LARTVIO_KEPT_REGISTERS 128

/* The ports of the device's node. */
enum { LARTVIO_PORT_IN, LARTVIO_PORT_OUT };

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
	/* While there is a display on a screen. `pixel_clock_runs` is under `lock`. */
	struct clk *pixel_clock;
	bool pixel_clock_runs;
	struct platform_device *display;
	/* After the source's chip has been unbound, it waits for that chip anew. */
	struct work_struct renewal;
	struct mutex renewal_lock;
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

	/* Guards the events that are wanted, and those of them that the interrupt's thread has yet to serve. */
	spinlock_t mask_lock;
	u32 mask, held;
	/* NULL after an unbind. It changes under both locks. */
	void __iomem *regs;
};

/* A port's, if its far end is enabled; or NULL. The caller puts it. */
static inline struct fwnode_handle *lartvio_endpoint(struct lartvio_device *ld, u32 port)
{
	return fwnode_graph_get_endpoint_by_id(dev_fwnode(ld->dev), port, 0, 0);
}

static inline bool lartvio_has_endpoint(struct lartvio_device *ld, u32 port)
{
	struct fwnode_handle *endpoint = lartvio_endpoint(ld, port);

	fwnode_handle_put(endpoint);
	return endpoint;
}

/* lock.c */
u32 lartvio_read(void *context, u32 offset);
void lartvio_write(void *context, u32 offset, u32 value);
struct lartvio *lartvio_lock(struct lartvio_device *ld);
void lartvio_unlock(struct lartvio_device *ld);
int lartvio_finish(struct lartvio_device *ld, enum lartvio_error error);
void lartvio_insist(struct lartvio_device *ld, enum lartvio_error (*stop)(struct lartvio *core));
void lartvio_listen(struct lartvio_device *ld, u32 events, bool on);
void lartvio_write_mask(struct lartvio_device *ld);
void lartvio_put(struct lartvio_device *ld);

/* Calls the C driver under the lock, and gives an errno. */
#define lartvio_call(ld, function, ...) \
	lartvio_finish(ld, function(lartvio_lock(ld), ##__VA_ARGS__))

/* irq.c */
int lartvio_irq_request(struct lartvio_device *ld);

/* clock.c */
u32 lartvio_nearest_pixel_hz(struct lartvio_device *ld, u32 hz);
bool lartvio_can_make_pixel_clock(void *context, u32 hz);
bool lartvio_set_pixel_clock(void *context, u32 hz);
void lartvio_stop_pixel_clock(struct lartvio_device *ld);
int lartvio_offer_sensor_clock(struct lartvio_device *ld);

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
int lartvio_table_fill(struct device *dev, struct lartvio_table *table, struct sg_table *sgt, size_t bytes,
		       struct lartvio_buffer *buffer);
int lartvio_explain_range(struct device *dev, int ret);

/* Scattered pages that the kernel has mapped in one piece. */
struct lartvio_pages {
	struct lartvio_buffer buffer;
	struct lartvio_table table;
	struct sg_table sgt;
	void *memory;
	bool is_mapped, is_own;
};

struct lartvio_pages *lartvio_pages_alloc(struct device *dev, size_t bytes, u16 filling);
struct lartvio_pages *lartvio_pages_borrow(struct device *dev, void *memory, size_t bytes);
void lartvio_pages_free(struct device *dev, struct lartvio_pages *pages);

/* capture.c, video.c and queue.c */
int lartvio_capture_add(struct lartvio_device *ld);
void lartvio_capture_remove(struct lartvio_device *ld);
int lartvio_video_suspend(struct lartvio_video *video);
void lartvio_video_resume(struct lartvio_video *video);
void lartvio_video_collect(struct lartvio_video *video);

/* display.c and kms.c */
extern struct platform_driver lartvio_display_driver;
bool lartvio_has_screen(struct lartvio_device *ld);
void lartvio_kms_vblank(struct lartvio_kms *kms);
void lartvio_kms_collect(struct lartvio_kms *kms);

#endif

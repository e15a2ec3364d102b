/*
 * What Java cannot call in DPDK by itself: inline functions, and functions whose structures change between releases.
 * Every integer is a long, so that Shim.java needs one kind of signature. A negative result is minus errno.
 */
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <rte_dev.h>
#include <rte_eal.h>
#include <rte_errno.h>
#include <rte_ethdev.h>
#include <rte_log.h>
#include <rte_malloc.h>
#include <rte_mbuf.h>
#include <rte_prefetch.h>

#include "threads.h"

enum { BURST = 256, DRIVER_BURST = 32, POOL_CACHE = 512, RX_DESCRIPTORS = 2048, TX_DESCRIPTORS = 512 };

/* ShimCalls.java has the same layout. */
struct burst {
    struct rte_mbuf *buffer[BURST];
    char *address[BURST];
    uint32_t length[BURST];
};

/* EthDevice.java reads these in order. */
struct port_info {
    long max_queues;
    long mtu;
    long max_mtu;
    long numa_node;
    long mac;
    const char *driver;
};

long ribway_start(long argc, char **argv)
{
    int error = threads_prepare();
    if (error < 0) {
        return error;
    }
    rte_openlog_stream(stderr);
    /* After a bad argument DPDK prints its usage, which is not a result. */
    FILE *results = stdout;
    stdout = stderr;
    int parsed = rte_eal_init(argc, argv);
    stdout = results;
    if (parsed < 0) {
        return rte_errno > 0 ? -rte_errno : -EINVAL;
    }
    /* DPDK makes this folder even when it has nothing to put there. */
    rmdir(rte_eal_get_runtime_dir());
    return 0;
}

/* Pools */

static void free_memory(struct rte_mempool_memhdr *header __rte_unused, void *memory)
{
    rte_free(memory);
}

/*
 * In ordinary pages, DPDK starts each buffer on a page of its own, and so all frames compete for the same few cache
 * sets. Devices use virtual addresses there, so buffers may as well cross pages.
 */
static long create_packed_pool(const char *name, long buffers, long room)
{
    struct rte_mempool *pool =
        rte_mempool_create_empty(name, buffers, sizeof(struct rte_mbuf) + room, POOL_CACHE,
                                 sizeof(struct rte_pktmbuf_pool_private), SOCKET_ID_ANY, RTE_MEMPOOL_F_NO_IOVA_CONTIG);
    if (pool == NULL) {
        return -rte_errno;
    }
    rte_pktmbuf_pool_init(pool, NULL);
    size_t bytes = (size_t)buffers * (pool->header_size + pool->elt_size + pool->trailer_size);
    char *memory = rte_malloc(name, bytes, RTE_MEMPOOL_ALIGN);
    if (memory == NULL || rte_mempool_populate_iova(pool, memory, (uintptr_t)memory, bytes, free_memory, memory) <= 0) {
        rte_free(memory);
        rte_mempool_free(pool);
        return -ENOMEM;
    }
    rte_mempool_obj_iter(pool, rte_pktmbuf_init, NULL);
    return (long)pool;
}

long ribway_pool_create(const char *name, long buffers, long frame_bytes, long numa_node)
{
    long room = RTE_PKTMBUF_HEADROOM + frame_bytes;
    if (!rte_eal_has_hugepages() && rte_eal_iova_mode() == RTE_IOVA_VA) {
        return create_packed_pool(name, buffers, room);
    }
    struct rte_mempool *pool = rte_pktmbuf_pool_create(name, buffers, POOL_CACHE, 0, room, numa_node);
    return pool != NULL ? (long)pool : -rte_errno;
}

long ribway_pool_available(const struct rte_mempool *pool)
{
    return rte_mempool_avail_count(pool);
}

long ribway_pool_free(struct rte_mempool *pool)
{
    rte_mempool_free(pool);
    return 0;
}

/* Ports */

long ribway_probe(const char *devargs)
{
    return rte_dev_probe(devargs);
}

long ribway_port_find(const char *device)
{
    struct rte_dev_iterator iterator;
    uint16_t port;
    RTE_ETH_FOREACH_MATCHING_DEV(port, device, &iterator) {
        rte_eth_iterator_cleanup(&iterator);
        return port;
    }
    return -ENODEV;
}

/* What rte_eth_dev_configure accepts. */
static long configurable_mtu(const struct rte_eth_dev_info *info)
{
    return RTE_MIN((long)info->max_mtu, (long)info->max_rx_pktlen - RTE_ETHER_HDR_LEN - RTE_ETHER_CRC_LEN);
}

long ribway_port_info(long port, struct port_info *out)
{
    struct rte_eth_dev_info info;
    struct rte_ether_addr mac;
    uint16_t mtu;
    int error;
    if ((error = rte_eth_dev_info_get(port, &info)) < 0 || (error = rte_eth_macaddr_get(port, &mac)) < 0
        || (error = rte_eth_dev_get_mtu(port, &mtu)) < 0) {
        return error;
    }
    out->max_queues = RTE_MIN(info.max_rx_queues, info.max_tx_queues);
    out->mtu = mtu;
    out->max_mtu = configurable_mtu(&info);
    out->numa_node = rte_eth_dev_socket_id(port);
    out->mac = 0;
    for (int i = 0; i < RTE_ETHER_ADDR_LEN; i++) {
        out->mac = out->mac << 8 | mac.addr_bytes[i];
    }
    out->driver = info.driver_name;
    return 0;
}

static volatile bool broken[RTE_MAX_ETHPORTS];

/* After either event, such as a virtual function gets when its NIC is reset, a port passes nothing until set up anew. */
static int on_breakdown(uint16_t port, enum rte_eth_event_type event __rte_unused, void *argument __rte_unused,
                        void *result __rte_unused)
{
    broken[port] = true;
    return 0;
}

long ribway_port_broken(long port)
{
    return broken[port];
}

/* No offload is asked for, so VLAN tags stay in the frame and drivers take their fastest paths. */
long ribway_port_configure(long port, long queues, long mtu)
{
    struct rte_eth_dev_info info;
    int error = rte_eth_dev_info_get(port, &info);
    if (error < 0) {
        return error;
    }
    broken[port] = false;
    rte_eth_dev_callback_register(port, RTE_ETH_EVENT_INTR_RESET, on_breakdown, NULL);
    rte_eth_dev_callback_register(port, RTE_ETH_EVENT_INTR_RMV, on_breakdown, NULL);
    /* Some virtual devices carry more than they report: see MtuLimit.java. */
    struct rte_eth_conf conf = {.rxmode.mtu = RTE_MIN(mtu, configurable_mtu(&info))};
    conf.intr_conf.rmv = (*info.dev_flags & RTE_ETH_DEV_INTR_RMV) != 0;
    /* With the interrupt, reading the link's state does not go to the hardware. */
    conf.intr_conf.lsc = (*info.dev_flags & RTE_ETH_DEV_INTR_LSC) != 0;
    uint64_t hashes = info.flow_type_rss_offloads & (RTE_ETH_RSS_IP | RTE_ETH_RSS_TCP | RTE_ETH_RSS_UDP);
    if (queues > 1 && hashes != 0) {
        conf.rxmode.mq_mode = RTE_ETH_MQ_RX_RSS;
        conf.rx_adv_conf.rss_conf.rss_hf = hashes;
    }
    error = rte_eth_dev_configure(port, queues, queues, &conf);
    if (error < 0 && (conf.intr_conf.lsc || conf.intr_conf.rmv)) {
        /* Some kernel modules, such as uio_pci_generic, have no interrupt to spare. */
        conf.intr_conf.lsc = 0;
        conf.intr_conf.rmv = 0;
        error = rte_eth_dev_configure(port, queues, queues, &conf);
    }
    return error;
}

long ribway_port_add_queue(long port, long queue, struct rte_mempool *pool)
{
    uint16_t rx = RX_DESCRIPTORS;
    uint16_t tx = TX_DESCRIPTORS;
    int error;
    if ((error = rte_eth_dev_adjust_nb_rx_tx_desc(port, &rx, &tx)) < 0
        || (error = rte_eth_rx_queue_setup(port, queue, rx, pool->socket_id, NULL, pool)) < 0) {
        return error;
    }
    return rte_eth_tx_queue_setup(port, queue, tx, pool->socket_id, NULL);
}

long ribway_port_start(long port)
{
    int error = rte_eth_dev_start(port);
    if (error < 0) {
        return error;
    }
    /* A device that can do neither has no filter. */
    if (rte_eth_allmulticast_enable(port) == 0) {
        rte_eth_promiscuous_disable(port);
    } else {
        rte_eth_promiscuous_enable(port);
    }
    return 0;
}

struct closing {
    long port;
    long started;
};

static void close_port(void *argument)
{
    const struct closing *closing = argument;
    if (closing->started) {
        rte_eth_dev_stop(closing->port);
    }
    rte_eth_dev_close(closing->port);
}

long ribway_port_remove(long port, long started)
{
    struct rte_eth_dev_info info;
    int error = rte_eth_dev_info_get(port, &info);
    if (error < 0) {
        return error;
    }
    struct closing closing = {.port = port, .started = started};
    /* If its peer leaves just now, net_memif frees things twice. Other drivers may need interrupts to close. */
    if (strcmp(info.driver_name, "net_memif") == 0) {
        run_between_interrupts(close_port, &closing);
    } else {
        close_port(&closing);
    }
    /* Removing a device would close its other ports too. */
    return rte_eth_find_next_of(0, info.device) < RTE_MAX_ETHPORTS ? 0 : rte_dev_remove(info.device);
}

/* Megabits a second, 0 if unknown, or -ENETDOWN. */
long ribway_port_link(long port)
{
    struct rte_eth_link link;
    if (rte_eth_link_get_nowait(port, &link) < 0 || link.link_status == RTE_ETH_LINK_DOWN) {
        return -ENETDOWN;
    }
    return link.link_speed == RTE_ETH_SPEED_NUM_UNKNOWN ? 0 : link.link_speed;
}

long ribway_port_missed(long port)
{
    struct rte_eth_stats stats;
    return rte_eth_stats_get(port, &stats) < 0 ? 0 : stats.imissed;
}

/* Workers */

/* Some drivers chain buffers although the first could hold the frame. Returns its length, or 0 if that cannot. */
static __rte_noinline __rte_cold uint32_t join(struct rte_mbuf *chain)
{
    return rte_pktmbuf_linearize(chain) == 0 ? chain->data_len : 0;
}

/* Some drivers hand over only DRIVER_BURST frames at a time, and some none if asked for fewer. */
long ribway_receive(struct burst *burst, long port, long queue, long limit)
{
    struct thread *self = enter_driver();
    unsigned count = 0;
    unsigned got = DRIVER_BURST;
    while (got >= DRIVER_BURST && count + DRIVER_BURST <= limit) {
        got = rte_eth_rx_burst(port, queue, burst->buffer + count, limit - count);
        for (unsigned i = count; i < count + got; i++) {
            struct rte_mbuf *buffer = burst->buffer[i];
            char *frame = rte_pktmbuf_mtod(buffer, char *);
            rte_prefetch0(frame);
            burst->address[i] = frame;
            burst->length[i] = likely(buffer->nb_segs == 1) ? buffer->data_len : join(buffer);
        }
        count += got;
    }
    leave_driver(self);
    return count;
}

/* Returns a frame's buffer, with the start and the length that the frame has now. */
static inline struct rte_mbuf *fit_buffer(const struct burst *burst, long slot)
{
    struct rte_mbuf *buffer = burst->buffer[slot];
    uint32_t length = burst->length[slot];
    buffer->data_off = burst->address[slot] - (char *)buffer->buf_addr;
    buffer->data_len = length;
    buffer->pkt_len = length;
    return buffer;
}

static long transmit(struct rte_mbuf **buffers, long port, long queue, long count)
{
    struct thread *self = enter_driver();
    long sent = 0;
    /* Some drivers take only part of a burst at a time, although they have room. */
    while (sent < count) {
        uint16_t taken = rte_eth_tx_burst(port, queue, buffers + sent, count - sent);
        if (unlikely(taken == 0)) {
            rte_pktmbuf_free_bulk(buffers + sent, count - sent);
            break;
        }
        sent += taken;
    }
    leave_driver(self);
    return sent;
}

long ribway_send(struct burst *burst, long port, long queue, long count)
{
    for (long i = 0; i < count; i++) {
        fit_buffer(burst, i);
    }
    return transmit(burst->buffer, port, queue, count);
}

long ribway_send_picked(const struct burst *burst, const uint32_t *picks, long port, long queue, long count,
                        long reshaped)
{
    struct rte_mbuf *buffers[BURST];
    for (long i = 0; i < count; i++) {
        long slot = picks[i] % BURST;
        buffers[i] = reshaped ? fit_buffer(burst, slot) : burst->buffer[slot];
    }
    return transmit(buffers, port, queue, count);
}

/* Puts a new buffer first in the burst. Returns how many there are: 1 or 0. */
long ribway_allocate(struct burst *burst, struct rte_mempool *pool)
{
    struct rte_mbuf *buffer = rte_pktmbuf_alloc(pool);
    if (buffer == NULL) {
        return 0;
    }
    burst->buffer[0] = buffer;
    burst->address[0] = rte_pktmbuf_mtod(buffer, char *);
    return 1;
}

long ribway_free(struct rte_mbuf *buffer)
{
    rte_pktmbuf_free(buffer);
    return 0;
}

package io.ribway.fastpath.shared;

import io.ribway.fastpath.wire.Memory;
import java.lang.foreign.MemorySegment;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/**
 * Messages from one thread to one other: a type, two numbers and some bytes. Neither side allocates or waits.
 *
 * <pre>
 * | first (4) | second (4) | bytes |
 * </pre>
 */
public final class Ring {
    private static final int FIRST = 0;
    private static final int SECOND = 4;
    private static final int BODY = 8;

    /** Takes one message, whose bytes are valid until it returns. */
    public interface Handler {
        void onMessage(int type, int first, int second, long address, int length);
    }

    private final OneToOneRingBuffer ring;
    private final UnsafeBuffer buffer;
    private final MessageHandler decoder = this::decode;
    private Handler handler = (type, first, second, address, length) -> {};

    Ring(MemorySegment memory) {
        buffer = new UnsafeBuffer(memory.address(), (int) memory.byteSize());
        ring = new OneToOneRingBuffer(buffer);
    }

    static long bytesFor(int capacity) {
        return (long) capacity + RingBufferDescriptor.TRAILER_LENGTH;
    }

    /** Copies a message in, or returns false if there is no room. */
    public boolean offer(int type, int first, int second, long address, int length) {
        int index = claim(type, first, second, length);
        if (index < 0) {
            return false;
        }
        Memory.copy(address, buffer.addressOffset() + index + BODY, length);
        ring.commit(index);
        return true;
    }

    /** The same for bytes on the heap. */
    public boolean offer(int type, int first, int second, byte[] bytes) {
        int index = claim(type, first, second, bytes.length);
        if (index < 0) {
            return false;
        }
        buffer.putBytes(index + BODY, bytes);
        ring.commit(index);
        return true;
    }

    /** Hands at most {@code limit} messages to {@code to}, and returns how many. */
    public int poll(Handler to, int limit) {
        handler = to;
        return ring.read(decoder, limit);
    }

    /** Whether the reader has finished with every message. */
    public boolean isEmpty() {
        return ring.size() == 0;
    }

    private int claim(int type, int first, int second, int length) {
        // Agrona's types start at 1.
        int index = BODY + length > ring.maxMsgLength() ? -1 : ring.tryClaim(type + 1, BODY + length);
        if (index >= 0) {
            buffer.putInt(index + FIRST, first);
            buffer.putInt(index + SECOND, second);
        }
        return index;
    }

    private void decode(int type, MutableDirectBuffer from, int index, int length) {
        long body = from.addressOffset() + index + BODY;
        handler.onMessage(type - 1, from.getInt(index + FIRST), from.getInt(index + SECOND), body, length - BODY);
    }
}

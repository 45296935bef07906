package org.imstier.store;

import io.lettuce.core.ScanArgs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.StoredFormat;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import redis.embedded.RedisServer;

/** A Redis server for one test class, emptied before each test. */
public final class RealRedis implements BeforeAllCallback, BeforeEachCallback, AfterAllCallback {
    private RedisServer server;
    private Redis redis;

    private String uri;

    public String uri() {
        return uri;
    }

    public Redis redis() {
        return redis;
    }

    public List<String> keys() {
        return redis.call(commands -> commands.scan(ScanArgs.Builder.limit(1000)))
                .join()
                .getKeys();
    }

    @Override
    public void beforeAll(ExtensionContext context) throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        server = RedisServer.newRedisServer()
                .bind("127.0.0.1")
                .port(port)
                .setting("save \"\"")
                .build();
        server.start();
        uri = "redis://127.0.0.1:" + port;
        redis = new Redis(uri);
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        redis.setFormat(StoredFormat.JSON);
        redis.call(commands -> commands.flushall()).join();
        redis.call(commands -> commands.scriptFlush()).join();
    }

    @Override
    public void afterAll(ExtensionContext context) throws IOException {
        redis.close();
        server.stop();
    }
}

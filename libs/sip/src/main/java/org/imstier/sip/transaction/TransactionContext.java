package org.imstier.sip.transaction;

import io.netty.util.concurrent.EventExecutor;
import org.imstier.sip.transport.Sender;

/** What every transaction of a node needs. */
record TransactionContext(Sender sender, EventExecutor loop, SipTimers timers) {}

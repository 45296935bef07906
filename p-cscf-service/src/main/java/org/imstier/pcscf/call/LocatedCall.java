package org.imstier.pcscf.call;

/** A call as a request found it, and which of its dialogs that request is in. */
record LocatedCall(CallKey key, String calleeTag, Call call) {}

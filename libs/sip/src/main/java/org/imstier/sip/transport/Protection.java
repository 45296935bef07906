package org.imstier.sip.transport;

/**
 * Says that a peer's messages travel over IPsec (TS 33.203 7.1).
 *
 * @param serverPort the peer's protected server port, which stays when its security associations are replaced
 * @param spi names the set of security associations; 0 for whichever is in use
 */
public record Protection(int serverPort, long spi) {
    public static Protection at(int serverPort) {
        return new Protection(serverPort, 0);
    }
}

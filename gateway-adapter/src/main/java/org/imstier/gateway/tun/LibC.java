package org.imstier.gateway.tun;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;

/** The calls that a TUN device needs. It is public only because JNA implements it by reflection. */
public interface LibC extends Library {
    int open(String path, int flags) throws LastErrorException;

    int socket(int domain, int type, int protocol) throws LastErrorException;

    void ioctl(int descriptor, NativeLong request, byte[] argument) throws LastErrorException;

    NativeLong read(int descriptor, Pointer buffer, NativeLong count) throws LastErrorException;

    void write(int descriptor, byte[] buffer, NativeLong count) throws LastErrorException;

    void close(int descriptor);
}

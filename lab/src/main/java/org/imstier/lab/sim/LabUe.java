package org.imstier.lab.sim;

import java.util.Locale;
import java.util.function.Consumer;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.wire.WireEvent;
import org.imstier.sip.message.Transport;

/** A whole handset: a mobile station, and a phone that sends from the address which the station was given. */
public record LabUe(MobileStation station, Phone phone) implements AutoCloseable {

    /** Attaches a UE whose IMSI and MSISDN end in {@code number}. It has not registered yet. */
    public static LabUe attach(Sgsn sgsn, String name, int number, Consumer<WireEvent> events) {
        MobileStation station = newStation(sgsn, name, number);
        station.attach();
        return of(station, events);
    }

    /** Gives a station that has attached its phone. */
    public static LabUe of(MobileStation station, Consumer<WireEvent> events) {
        return new LabUe(
                station,
                new Phone(
                        station.name(),
                        station.address().withPort(Phone.PORT),
                        station.pCscf().withPort(Transport.UDP.defaultPort()),
                        events));
    }

    /** A station that has no context yet, and no phone. */
    public static MobileStation newStation(Sgsn sgsn, String name, int number) {
        return sgsn.newStation(
                name,
                new Imsi(String.format(Locale.ROOT, "00101%010d", number)),
                new Msisdn(String.format(Locale.ROOT, "1202555%04d", number)));
    }

    public IpAddress address() {
        return station.address();
    }

    public Audio audio(int port) {
        return Audio.amr(address(), port);
    }

    /** Calls another UE, with AMR on the same port at both ends. */
    public PhoneCall call(LabUe callee, int port) {
        return PhoneCall.establish(
                phone, callee.phone, audio(port).toSdp(), callee.audio(port).toSdp());
    }

    @Override
    public void close() {
        phone.close();
    }
}

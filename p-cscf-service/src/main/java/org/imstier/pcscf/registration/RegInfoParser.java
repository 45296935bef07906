package org.imstier.pcscf.registration;

import static java.util.Objects.requireNonNullElse;

import com.google.common.primitives.Longs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.id.PublicIdentity;
import org.imstier.sip.message.DeltaSeconds;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.Status;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Reads application/reginfo+xml. */
final class RegInfoParser {
    private RegInfoParser() {}

    /** @throws SipRefusal with 400 and the fault */
    static RegInfo parse(Octets body) {
        Element root = root(body);
        if (!"reginfo".equals(root.getLocalName())) {
            throw malformed("its root is not reginfo");
        }
        List<RegInfo.Entry> entries = children(root, "registration")
                .flatMap(registration -> PublicIdentity.tryParse(
                                registration.getAttribute("aor").strip())
                        .stream()
                        .map(identity -> new RegInfo.Entry(
                                identity,
                                isTerminated(registration),
                                children(registration, "contact")
                                        .map(RegInfoParser::contact)
                                        .toList())))
                .toList();
        return new RegInfo(requireNonNullElse(Longs.tryParse(root.getAttribute("version")), 0L), entries);
    }

    private static RegInfo.ContactState contact(Element contact) {
        String uri = children(contact, "uri")
                .map(element -> element.getTextContent().strip())
                .findFirst()
                .orElse("");
        Optional<Duration> shortened = DeltaSeconds.tryParse(contact.getAttribute("expires"))
                .filter(left -> contact.getAttribute("event").equals("shortened"));
        return new RegInfo.ContactState(
                uri, isTerminated(contact), contact.getAttribute("event"), shortened.orElse(null));
    }

    private static boolean isTerminated(Element element) {
        return element.getAttribute("state").equals("terminated");
    }

    private static Stream<Element> children(Element parent, String name) {
        return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNextSibling)
                .filter(node -> node instanceof Element && name.equals(node.getLocalName()))
                .map(Element.class::cast);
    }

    private static Element root(Octets body) {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            // No entities, so a document can neither read a file nor swell.
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder builder = factory.newDocumentBuilder();
            // The default handler also prints each fault.
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(new ByteArrayInputStream(body.toByteArray())).getDocumentElement();
        } catch (SAXException | IOException e) {
            throw malformed(Futures.describe(e));
        } catch (ParserConfigurationException e) {
            throw new AssertionError("the JDK's parser has this feature", e);
        }
    }

    private static SipRefusal malformed(String fault) {
        return new SipRefusal(Status.BAD_REQUEST, "the reginfo is malformed: " + fault);
    }
}

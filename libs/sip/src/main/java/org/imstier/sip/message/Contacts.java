package org.imstier.sip.message;

import gov.nist.javax.sip.header.Contact;
import gov.nist.javax.sip.header.ContactList;
import gov.nist.javax.sip.message.SIPMessage;
import java.util.List;

/** The contacts of a REGISTER or its response, and how long each is for (RFC 3261 10.2.1.1). */
public final class Contacts {
    private Contacts() {}

    public static List<Contact> of(SIPMessage message) {
        ContactList contacts = message.getContactHeaders();
        return contacts == null ? List.of() : contacts.getHeaderList();
    }

    /** The contact's own time, or else that of its message. */
    public static int seconds(Contact contact, SIPMessage message, int otherwise) {
        return contact.getExpires() >= 0 ? contact.getExpires() : seconds(message, otherwise);
    }

    /** The time of the Expires header. */
    public static int seconds(SIPMessage message, int otherwise) {
        return message.getExpires() == null ? otherwise : message.getExpires().getExpires();
    }
}

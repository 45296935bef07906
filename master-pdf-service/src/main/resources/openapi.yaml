openapi: 3.1.0
info:
  title: IMS policy tier
  version: "1"
  description: >
    Any master serves all of this, but for the routes of our gateway.
    Every request can be repeated safely. Fields may be added to responses; an unknown
    field in a request is refused.
  license: {name: AGPL-3.0, identifier: AGPL-3.0-only}
servers:
  - url: /api/v1
security:
  - key: []

paths:
  /sessions:
    post:
      tags: [Application servers]
      operationId: createSession
      summary: Opens a session
      description: >
        A repeat gets 200 and the session as it is by then. A request is a repeat if it has the same Idempotency-Key,
        or has none and the same body.
      parameters:
        - {name: Idempotency-Key, in: header, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [ue]
              oneOf: [{required: [sdp]}, {required: [components]}]
              additionalProperties: false
              properties:
                ue: {$ref: "#/components/schemas/UeNames"}
                pdfaddr:
                  type: string
                  description: The name of the PDF that is wanted. It counts if the UE has no session and that PDF takes pins.
                emergency: {type: boolean, default: false}
                sdp: {$ref: "#/components/schemas/Sdp"}
                components: {$ref: "#/components/schemas/Components"}
      responses:
        "201": {$ref: "#/components/responses/Session"}
        "200": {$ref: "#/components/responses/Session"}
        default: {$ref: "#/components/responses/Problem"}
    get:
      tags: [Application servers]
      operationId: listSessions
      summary: Lists the AF sessions of every interface
      parameters: [{$ref: "#/components/parameters/limit"}, {$ref: "#/components/parameters/cursor"}]
      responses:
        "200": {$ref: "#/components/responses/Listing"}
        default: {$ref: "#/components/responses/Problem"}

  /sessions/{session}:
    parameters:
      - {name: session, in: path, required: true, schema: {type: string}, description: "Percent-encode the ; of a Diameter Session-Id."}
    get:
      tags: [Application servers]
      operationId: readSession
      summary: Reads a session
      responses:
        "200": {$ref: "#/components/responses/Session"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      tags: [Application servers]
      operationId: replaceMedia
      summary: Replaces all of its media
      requestBody: {$ref: "#/components/requestBodies/Media"}
      responses:
        "200": {$ref: "#/components/responses/Session"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      tags: [Application servers]
      operationId: updateMedia
      summary: Changes some of its components
      description: As on Gq, what is left out keeps its value, and a flow's filters are replaced together. SDP replaces everything.
      requestBody: {$ref: "#/components/requestBodies/Media"}
      responses:
        "200": {$ref: "#/components/responses/Session"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Application servers]
      operationId: endSession
      summary: Ends it
      responses:
        "204": {$ref: "#/components/responses/Gone"}
        default: {$ref: "#/components/responses/Problem"}

  /sessions/{session}/abort:
    parameters:
      - {name: session, in: path, required: true, schema: {type: string}}
    post:
      tags: [Operators]
      operationId: abortSession
      summary: Takes a session of any interface off its bearers, and has its AF end it
      responses:
        "200": {$ref: "#/components/responses/Session"}
        default: {$ref: "#/components/responses/Problem"}

  /gateways/{gateway}/sessions:
    parameters: [{$ref: "#/components/parameters/gateway"}]
    get:
      tags: [Gateways]
      operationId: listGatewaySessions
      summary: Lists the sessions that a gateway has opened over REST
      parameters: [{$ref: "#/components/parameters/limit"}, {$ref: "#/components/parameters/cursor"}]
      responses:
        "200": {$ref: "#/components/responses/Listing"}
        default: {$ref: "#/components/responses/Problem"}

  /gateways/{gateway}/sessions/{session}:
    parameters: [{$ref: "#/components/parameters/gateway"}, {$ref: "#/components/parameters/gatewaySession"}]
    put:
      tags: [Gateways]
      operationId: openGatewaySession
      summary: Says that a UE has an address
      description: With other addresses or another APN than before, it starts the session afresh.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [ue]
              additionalProperties: false
              properties:
                ue: {$ref: "#/components/schemas/UeNames"}
      responses:
        "200": {$ref: "#/components/responses/GatewaySession"}
        default: {$ref: "#/components/responses/Problem"}
    get:
      tags: [Gateways]
      operationId: readGatewaySession
      summary: Reads the session and the decisions of its contexts
      responses:
        "200": {$ref: "#/components/responses/GatewaySession"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Gateways]
      operationId: closeGatewaySession
      summary: Says that the address is released, which aborts its calls
      responses:
        "204": {$ref: "#/components/responses/Gone"}
        default: {$ref: "#/components/responses/Problem"}

  /gateways/{gateway}/sessions/{session}/contexts/{nsapi}:
    parameters: &context
      - $ref: "#/components/parameters/gateway"
      - $ref: "#/components/parameters/gatewaySession"
      - {name: nsapi, in: path, required: true, schema: {type: integer, minimum: 0, maximum: 15}}
    put:
      tags: [Gateways]
      operationId: presentTokens
      summary: Presents tokens for a context, and gets its one decision
      description: Without bindings it only makes the context known. A refusal is 403 with rejectionCode, and changes nothing.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                mode:
                  enum: [REPLACE, ADD]
                  default: REPLACE
                  description: Whether the calls that are not named leave the context, or stay.
                bindings:
                  type: array
                  items:
                    type: object
                    required: [token]
                    additionalProperties: false
                    properties:
                      token: {$ref: "#/components/schemas/Token"}
                      flows:
                        description: Without any, all flows of the call, also those that are added later.
                        type: array
                        items:
                          type: object
                          required: [component, flow]
                          additionalProperties: false
                          properties:
                            component: {$ref: "#/components/schemas/Number"}
                            flow: {$ref: "#/components/schemas/Number"}
      responses:
        "200": {$ref: "#/components/responses/Context"}
        default: {$ref: "#/components/responses/Problem"}
    get:
      tags: [Gateways]
      operationId: readDecision
      summary: Reads its decision
      responses:
        "200": {$ref: "#/components/responses/Context"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Gateways]
      operationId: releaseContext
      summary: Says that it is released
      responses:
        "204": {$ref: "#/components/responses/Gone"}
        default: {$ref: "#/components/responses/Problem"}

  /gateways/{gateway}/sessions/{session}/contexts/{nsapi}/bearer:
    parameters: *context
    put:
      tags: [Gateways]
      operationId: reportLoss
      summary: Says that it is out of reach for now, or is back
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [lost]
              additionalProperties: false
              properties:
                lost: {type: boolean}
      responses:
        "200": {$ref: "#/components/responses/Context"}
        default: {$ref: "#/components/responses/Problem"}

  /gateways/{gateway}/events:
    parameters: [{$ref: "#/components/parameters/gateway"}]
    get:
      tags: [Gateways]
      operationId: followDecisions
      summary: Follows the decisions that the gateway did not ask for
      description: >
        Server-sent events, each with an id. The first is "ready". "decision" and "revocation" have a DecisionEvent as
        their data; ignore one whose decisionVersion is not above the context's. "resync" means that events were lost,
        and the gateway is to read its sessions again.
      parameters:
        - {name: Last-Event-ID, in: header, schema: {type: integer}, description: "Without it, the stream begins now."}
      responses:
        "200":
          description: The stream
          content:
            text/event-stream:
              schema: {type: string}
        default: {$ref: "#/components/responses/Problem"}

  /ues/{ue}:
    parameters: [{$ref: "#/components/parameters/ue"}]
    get:
      tags: [Operators]
      operationId: readUe
      summary: Reads a UE's pin and contexts
      responses:
        "200":
          description: The UE
          content:
            application/json:
              schema:
                type: object
                required: [pdf, sessionCount, registrationCount, connections, contexts, rules]
                properties:
                  pdf: {type: [string, "null"]}
                  sessionCount: {type: integer, description: Its AF sessions}
                  registrationCount: {type: integer, description: The address and port pairs that it is registered from at our P-CSCF}
                  connections:
                    description: Its gateway sessions
                    type: array
                    items:
                      type: object
                      required: [gateway, addresses, apn, networkBearers, profile]
                      properties:
                        gateway: {type: string}
                        addresses: {$ref: "#/components/schemas/Strings"}
                        apn: {type: [string, "null"]}
                        networkBearers: {type: boolean, description: Whether the network may ask for bearers}
                        profile: {enum: [standard, open5gs], description: The habits that its gateway is taken to have}
                  contexts: {type: array, items: {$ref: "#/components/schemas/Context"}, description: Oldest first}
                  rules: {type: array, items: {$ref: "#/components/schemas/Rule"}}
        default: {$ref: "#/components/responses/Problem"}

  /ues/{ue}/rules:
    parameters: [{$ref: "#/components/parameters/ue"}, {$ref: "#/components/parameters/rulesApn"}]
    get:
      tags: [Operators]
      operationId: listRulesOfUe
      summary: Lists its rules from the policy file and from REST, and how each stands
      responses:
        "200": {$ref: "#/components/responses/Rules"}
        default: {$ref: "#/components/responses/Problem"}

  /ues/{ue}/rules/{name}:
    parameters:
      - {$ref: "#/components/parameters/ue"}
      - {$ref: "#/components/parameters/rulesApn"}
      - {name: name, in: path, required: true, schema: {type: string, maxLength: 100}, description: The Charging-Rule-Name}
    put:
      tags: [Operators]
      operationId: putRuleOfUe
      summary: Installs or replaces a rule for as long as the UE stays attached
      description: The answer comes once the rule is stored. It is 409 if no gateway session of the UE can take the rule.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/RuleDefinition"}
      responses:
        "200": {$ref: "#/components/responses/Rules"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Operators]
      operationId: deleteRuleOfUe
      summary: Removes a rule, whether REST or a profile gave it
      responses:
        "204": {description: The UE has no such rule now}
        default: {$ref: "#/components/responses/Problem"}

  /ues/{ue}/sessions:
    parameters: [{$ref: "#/components/parameters/ue"}]
    get:
      tags: [Operators]
      operationId: listSessionsOfUe
      summary: Lists its AF sessions
      parameters: [{$ref: "#/components/parameters/limit"}, {$ref: "#/components/parameters/cursor"}]
      responses:
        "200":
          description: A page
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Session"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Problem"}

  /ues/{ue}/trace:
    parameters: [{$ref: "#/components/parameters/ue"}]
    get:
      tags: [Operators]
      operationId: readTrace
      summary: Reads its latest events, oldest first
      description: Here the UE may also be given as a Call-ID.
      responses:
        "200":
          description: The trace
          content:
            application/json:
              schema:
                type: object
                required: [names, subject, events]
                properties:
                  names: {$ref: "#/components/schemas/Strings", description: What the subscriber goes by}
                  subject: {type: string, description: "The name as it was given; for a Call-ID, that of a party"}
                  events:
                    type: array
                    items:
                      type: object
                      required: [time, protocol, kind, from, to, summary, reason]
                      properties:
                        time: {type: string, format: date-time}
                        protocol: {enum: [SIP, Diameter, GTP, REST]}
                        kind: {enum: [ROUTINE, NOTE, REFUSAL]}
                        from: {type: [string, "null"], description: "Who sent the message, or made the note"}
                        to: {type: [string, "null"], description: Null if it is no message}
                        summary: {type: string}
                        reason: {type: string}
        default: {$ref: "#/components/responses/Problem"}

  /status:
    get:
      tags: [Operators]
      operationId: readStatus
      summary: Reads what each process has last reported
      responses:
        "200":
          description: The tier
          content:
            application/json:
              schema:
                type: object
                required: [time, intervalSeconds, nodes, pdfs]
                properties:
                  time: {type: string, format: date-time}
                  intervalSeconds: {type: integer, description: The time that each count of a node covers}
                  nodes: {type: array, items: {$ref: "#/components/schemas/Node"}}
                  pdfs: {type: array, items: {$ref: "#/components/schemas/Pdf"}}
        default: {$ref: "#/components/responses/Problem"}

  /caller:
    get:
      tags: [Operators]
      operationId: readCaller
      summary: Says whose the credential is. Any role may ask
      responses:
        "200":
          description: The caller
          content:
            application/json:
              schema:
                type: object
                required: [name, role]
                properties:
                  name: {type: string}
                  role: {enum: [OPERATOR, READ_ONLY, METRICS, AF, GATEWAY]}
        default: {$ref: "#/components/responses/Problem"}

  /pdfs:
    get:
      tags: [Operators]
      operationId: listPdfs
      summary: Lists every PDF that has ever been live
      parameters: [{$ref: "#/components/parameters/limit"}, {$ref: "#/components/parameters/cursor"}]
      responses:
        "200":
          description: A page
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Pdf"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Problem"}

  /pdfs/{pdf}:
    parameters: [{$ref: "#/components/parameters/pdf"}]
    get:
      tags: [Operators]
      operationId: readPdf
      summary: Reads one
      responses:
        "200": {$ref: "#/components/responses/Pdf"}
        default: {$ref: "#/components/responses/Problem"}

  /pdfs/{pdf}/drain:
    parameters: [{$ref: "#/components/parameters/pdf"}]
    put:
      tags: [Operators]
      operationId: drainPdf
      summary: Moves its pins to the other PDFs, and gives it no new ones
      responses:
        "200": {$ref: "#/components/responses/Pdf"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Operators]
      operationId: undrainPdf
      summary: Lets it take pins again
      responses:
        "200": {$ref: "#/components/responses/Pdf"}
        default: {$ref: "#/components/responses/Problem"}

  /groups:
    get:
      tags: [Groups and tokens]
      operationId: listGroups
      summary: Lists the groups
      parameters: [{$ref: "#/components/parameters/limit"}, {$ref: "#/components/parameters/cursor"}]
      responses:
        "200":
          description: A page, in the order of the names
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Group"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Problem"}

  /groups/{name}:
    parameters:
      - {name: name, in: path, required: true, schema: {type: string, pattern: "^[A-Za-z0-9._~-]{1,128}$"}}
    put:
      tags: [Groups and tokens]
      operationId: putGroup
      summary: Creates or replaces a group
      description: It is answered once the calls of those who are no longer members have lost their flows.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Group"}
      responses:
        "200": {$ref: "#/components/responses/Group"}
        default: {$ref: "#/components/responses/Problem"}
    get:
      tags: [Groups and tokens]
      operationId: readGroup
      summary: Reads a group
      responses:
        "200": {$ref: "#/components/responses/Group"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Groups and tokens]
      operationId: deleteGroup
      summary: Deletes a group, and revokes its token
      responses:
        "204": {$ref: "#/components/responses/Gone"}
        default: {$ref: "#/components/responses/Problem"}

  /tokens/explain:
    post:
      tags: [Groups and tokens]
      operationId: explainToken
      summary: Reads a token, and checks its signature
      requestBody: {$ref: "#/components/requestBodies/Token"}
      responses:
        "200": {$ref: "#/components/responses/Explanation"}
        default: {$ref: "#/components/responses/Problem"}

  /tokens/revoke:
    post:
      tags: [Groups and tokens]
      operationId: revokeToken
      summary: Takes the bearer from each call that has a token
      requestBody: {$ref: "#/components/requestBodies/Token"}
      responses:
        "200": {$ref: "#/components/responses/Explanation"}
        default: {$ref: "#/components/responses/Problem"}

  /keys:
    get:
      tags: [Groups and tokens]
      operationId: readKeys
      summary: Lists the ids of the signing keys
      responses:
        "200": {$ref: "#/components/responses/Keys"}
        default: {$ref: "#/components/responses/Problem"}

  /keys/rotate:
    post:
      tags: [Groups and tokens]
      operationId: rotateKeys
      summary: Makes a new signing key
      description: A repeat makes another. The earlier ones stay good for the overlap.
      responses:
        "200": {$ref: "#/components/responses/Keys"}
        default: {$ref: "#/components/responses/Problem"}

  /apns/{apn}/addresses/{address}:
    servers: &gateway
      - {url: "http://127.0.0.1:18085/api/v1", description: A gateway's own HTTP port}
    parameters: &address
      - {name: apn, in: path, required: true, schema: {type: string}}
      - {name: address, in: path, required: true, schema: {type: string}}
    put:
      tags: [Our gateway]
      operationId: rememberAddress
      summary: Keeps an address for a UE, at the gateway that its packets reach
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [imsi, sgsn, lifetimeSeconds]
              additionalProperties: false
              properties:
                imsi: {type: string}
                sgsn: {type: string, description: The address of the UE's SGSN}
                lifetimeSeconds: {type: integer, minimum: 1, maximum: 31622400}
      responses:
        "200":
          description: The address
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Remembered"}
        default: {$ref: "#/components/responses/Problem"}
    get:
      tags: [Our gateway]
      operationId: readAddress
      summary: Reads a remembered address
      responses:
        "200":
          description: The address
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Remembered"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Our gateway]
      operationId: forgetAddress
      summary: Forgets it
      responses:
        "204": {$ref: "#/components/responses/Gone"}
        default: {$ref: "#/components/responses/Problem"}

  /apns/{apn}/addresses/{address}/push:
    servers: *gateway
    parameters: *address
    post:
      tags: [Our gateway]
      operationId: push
      summary: Wakes the UE, and is answered when that has ended
      responses:
        "200":
          description: How it has ended
          content:
            application/json:
              schema: {$ref: "#/components/schemas/PushResult"}
        default: {$ref: "#/components/responses/Problem"}

  /push/events:
    servers: *gateway
    get:
      tags: [Our gateway]
      operationId: followPushes
      summary: Streams the events of every gateway
      parameters: [{name: Last-Event-ID, in: header, schema: {type: string}}]
      responses:
        "200":
          description: The events `ready`, `resync`, `activation` with an ActivationEvent, and `push` with a PushEvent
          content:
            text/event-stream:
              schema: {type: string}
        default: {$ref: "#/components/responses/Problem"}

  /traffic:
    servers: *gateway
    get:
      tags: [Our gateway]
      operationId: readUnclaimedTraffic
      summary: Counts the packets that were of no context
      responses:
        "200":
          description: The counters
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Traffic"}
        default: {$ref: "#/components/responses/Problem"}

  /traffic/{imsi}:
    servers: *gateway
    parameters: [{name: imsi, in: path, required: true, schema: {type: string}}]
    get:
      tags: [Our gateway]
      operationId: readTraffic
      summary: Counts the packets of each of a UE's contexts
      responses:
        "200":
          description: The counters
          content:
            application/json:
              schema: {$ref: "#/components/schemas/UeTraffic"}
        default: {$ref: "#/components/responses/Problem"}

components:
  securitySchemes:
    key: {type: http, scheme: bearer}

  parameters:
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
    cursor: {name: cursor, in: query, schema: {type: string}, description: The "next" of the page before}
    rulesApn: {name: apn, in: query, schema: {type: string}, description: Only the UE's session on this APN. An address names one session already}
    pdf: {name: pdf, in: path, required: true, schema: {type: string}}
    gateway: {name: gateway, in: path, required: true, schema: {type: string}, description: A domain name of the gateway's choice}
    gatewaySession: {name: session, in: path, required: true, schema: {type: string, pattern: "^[A-Za-z0-9._~-]{1,128}$"}}
    ue:
      name: ue
      in: path
      required: true
      schema: {type: string}
      description: "An IP address, an IMSI, an MSISDN, or a sip: or tel: URI without parameters"

  requestBodies:
    Token:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [token]
            additionalProperties: false
            properties:
              token: {$ref: "#/components/schemas/Token"}
    Media:
      required: true
      content:
        application/json:
          schema:
            type: object
            oneOf: [{required: [sdp]}, {required: [components]}]
            additionalProperties: false
            properties:
              sdp: {$ref: "#/components/schemas/Sdp"}
              components: {$ref: "#/components/schemas/Components"}

  responses:
    Rules:
      description: An item for each rule and gateway session
      content:
        application/json:
          schema:
            type: object
            required: [rules]
            properties:
              rules: {type: array, items: {$ref: "#/components/schemas/Rule"}}
    Gone:
      description: It is gone, or was not there
    Problem:
      description: A refusal (RFC 9457)
      content:
        application/problem+json:
          schema:
            type: object
            required: [status, title, detail]
            properties:
              status: {type: integer}
              title: {type: string}
              detail: {type: string, description: The cause}
              resultCode: {type: integer, description: What Diameter would have answered}
              rejectionCode: {type: integer, description: The policy control rejection code for the UE}
    Session:
      description: The session
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Session"}
    Context:
      description: The context and its decision
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Context"}
    Pdf:
      description: The PDF
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Pdf"}
    GatewaySession:
      description: The session
      content:
        application/json:
          schema:
            type: object
            required: [id, pdf, addresses, apn, contexts]
            properties:
              id: {type: string}
              pdf: {type: string}
              addresses: {$ref: "#/components/schemas/Strings"}
              apn: {type: [string, "null"]}
              contexts: {type: array, items: {$ref: "#/components/schemas/Context"}}
    Group:
      description: The group
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Group"}
    Explanation:
      description: The token's fields
      content:
        application/json:
          schema:
            type: object
            required: [type, id, form, pdf, keyId, signatureValid, group, ues]
            properties:
              type: {enum: [INDIVIDUAL, GROUP]}
              id: {type: string}
              form: {enum: [FULL, COMPACT]}
              pdf: {type: string}
              keyId: {type: integer, format: int64}
              signatureValid: {type: boolean, description: False too once its key has retired}
              group: {type: [string, "null"], description: The name of its group}
              ues: {type: integer, description: How many UEs have a call in which it is good}
    Keys:
      description: The keys, without their secrets
      content:
        application/json:
          schema:
            type: object
            required: [current, rotatedAt, retiring]
            properties:
              current: {type: integer, format: int64}
              rotatedAt: {type: [string, "null"], format: date-time}
              retiring:
                type: array
                items:
                  type: object
                  required: [id, acceptedUntil]
                  properties:
                    id: {type: integer, format: int64}
                    acceptedUntil: {type: string, format: date-time}
    Listing:
      description: A page, in the order of the ids
      content:
        application/json:
          schema:
            type: object
            required: [items, next]
            properties:
              items:
                type: array
                items:
                  type: object
                  required: [id, pdf, ue]
                  properties:
                    id: {type: string}
                    pdf: {type: [string, "null"]}
                    ue: {$ref: "#/components/schemas/Strings"}
              next: {$ref: "#/components/schemas/Next"}

  schemas:
    Strings: {type: array, items: {type: string}}
    Next: {type: [string, "null"], description: The cursor of the next page; null on the last}
    Number: {type: integer, minimum: 0, maximum: 65535}
    Rate: {type: integer, format: int64, minimum: 0, maximum: 4294967295, description: bit/s}
    Token: {type: string, pattern: "^([0-9a-fA-F]{2})+$", description: As in P-Media-Authorization}
    Gate: {enum: [ENABLED, ENABLED_UPLINK, ENABLED_DOWNLINK, DISABLED]}
    FlowStatus: {enum: [ENABLED, ENABLED_UPLINK, ENABLED_DOWNLINK, DISABLED, REMOVED]}
    Filters:
      type: array
      description: IPFilterRules, in which "in" is uplink
      items: {type: string, examples: ["permit in 17 from 10.0.0.1 to 192.0.2.1 5000"]}
    Arp:
      type: [object, "null"]
      required: [level, mayPreempt, preemptable]
      properties:
        level: {type: integer}
        mayPreempt: {type: boolean}
        preemptable: {type: boolean}
    RuleRate:
      description: One rate with its unit for both directions, or one for each
      oneOf:
        - {type: string, examples: [2 Mbit/s]}
        - {type: object, properties: {uplink: {type: string}, downlink: {type: string}}}
    RuleDefinition:
      type: object
      description: A rule as in the policy file. An empty object is a rule that is predefined at the gateway; any other needs qci and filters
      properties:
        qci: {type: integer}
        arp:
          oneOf:
            - {type: integer, minimum: 1, maximum: 15}
            - {type: object, properties: {level: {type: integer}, may-preempt: {type: boolean}, preemptable: {type: boolean}}}
        rate: {$ref: "#/components/schemas/RuleRate"}
        guaranteed-rate: {$ref: "#/components/schemas/RuleRate"}
        filters: {type: array, items: {type: string, examples: ["permit out ip from 192.0.2.0/24 to any"]}}
        gate: {enum: [open, closed, uplink, downlink]}
        rating-group: {type: integer, minimum: 0, maximum: 4294967295}
        precedence: {type: integer, minimum: 0}
    Rule:
      type: object
      required: [name, address, apn, state, reason, predefined, qci, arp, uplinkBps, downlinkBps, guaranteedUplinkBps, guaranteedDownlinkBps, gate, ratingGroup, filters]
      properties:
        name: {type: string}
        address: {type: string, description: That of its gateway session}
        apn: {type: [string, "null"]}
        state: {enum: [PENDING, INSTALLED, WITHHELD, INACTIVE]}
        reason: {type: [string, "null"], description: Why it is withheld or inactive}
        predefined: {type: boolean}
        qci: {type: [integer, "null"]}
        arp: {$ref: "#/components/schemas/Arp"}
        uplinkBps: {type: [integer, "null"]}
        downlinkBps: {type: [integer, "null"]}
        guaranteedUplinkBps: {type: [integer, "null"]}
        guaranteedDownlinkBps: {type: [integer, "null"]}
        gate: {enum: [ENABLED, ENABLED_UPLINK, ENABLED_DOWNLINK, DISABLED, null]}
        ratingGroup: {type: [integer, "null"]}
        filters: {$ref: "#/components/schemas/Strings"}
    UeNames:
      type: object
      required: [address]
      additionalProperties: false
      properties:
        address: {type: string, description: "IPv4, or an IPv6 address or prefix"}
        secondAddress: {type: string, description: "That of the other family, with dual stack"}
        imsi: {type: string}
        msisdn: {type: string}
        identity: {type: string, description: "A sip: or tel: URI"}
        apn: {type: string}
        ipDomain: {type: string}
    Sdp:
      type: object
      required: [offer]
      additionalProperties: false
      properties:
        offer: {type: string}
        answer: {type: string, description: Gates are closed until there is one}
        offerer: {enum: [UE, REMOTE], default: UE}
    Components:
      type: array
      description: The Media-Component-Descriptions of Gq
      items:
        type: object
        required: [number]
        additionalProperties: false
        properties:
          number: {$ref: "#/components/schemas/Number"}
          type: {enum: [AUDIO, VIDEO, DATA, APPLICATION, CONTROL, TEXT, MESSAGE, OTHER]}
          status: {$ref: "#/components/schemas/FlowStatus"}
          uplinkBps: {$ref: "#/components/schemas/Rate"}
          downlinkBps: {$ref: "#/components/schemas/Rate"}
          rsBps: {$ref: "#/components/schemas/Rate"}
          rrBps: {$ref: "#/components/schemas/Rate"}
          flows:
            type: array
            items:
              type: object
              required: [number]
              additionalProperties: false
              properties:
                number: {$ref: "#/components/schemas/Number"}
                filters: {$ref: "#/components/schemas/Filters"}
                status: {$ref: "#/components/schemas/FlowStatus"}
                usage: {enum: [NO_INFORMATION, RTCP, AF_SIGNALLING]}
                uplinkBps: {$ref: "#/components/schemas/Rate"}
                downlinkBps: {$ref: "#/components/schemas/Rate"}
    Session:
      type: object
      required: [id, via, pdf, token, address, state, emergency, reason, flows]
      properties:
        id: {type: string}
        via: {enum: [GQ, RX, REST], description: A session is changed and ended where it was opened}
        pdf: {type: string, description: "The PDF that decides for the UE, as pdfaddr and a=pdfaddr name it"}
        token: {oneOf: [{$ref: "#/components/schemas/Token"}, {type: "null"}], description: Only of a session that was opened over REST}
        address: {type: [string, "null"]}
        state: {enum: [ACTIVE, ABORTED], description: "An aborted session has lost its last bearer, and is for its AF to end"}
        emergency: {type: boolean}
        reason: {type: string, description: "Where its flows are, or why they have no bearer"}
        flows:
          type: array
          items:
            type: object
            required: [component, flow, uplinkBps, downlinkBps, qci, arp, gate, filters, bearer]
            properties:
              component: {$ref: "#/components/schemas/Number"}
              flow: {$ref: "#/components/schemas/Number"}
              uplinkBps: {$ref: "#/components/schemas/Rate"}
              downlinkBps: {$ref: "#/components/schemas/Rate"}
              qci: {type: integer}
              arp: {$ref: "#/components/schemas/Arp"}
              gate: {$ref: "#/components/schemas/Gate"}
              filters: {$ref: "#/components/schemas/Filters"}
              bearer: {enum: [UNCONFIRMED, ESTABLISHED, LOST, RELEASED]}
    Context:
      type: object
      description: What is authorized for the calls on a context. With no call, the rates are 0 and the QCI is 9.
      required: [nsapi, address, apn, state, networkRequested, uplinkBps, downlinkBps, qci, arp, decisionVersion, flows]
      properties:
        nsapi: {type: [integer, "null"], description: Null unless the gateway has told}
        address: {type: [string, "null"], description: Null for a group's context}
        apn: {type: [string, "null"]}
        state: {enum: [BEST_EFFORT, AUTHORIZED, VACATED, REVOKED]}
        networkRequested: {type: boolean}
        uplinkBps: {$ref: "#/components/schemas/Rate"}
        downlinkBps: {$ref: "#/components/schemas/Rate"}
        qci: {type: integer}
        arp: {$ref: "#/components/schemas/Arp"}
        decisionVersion: {type: integer, format: int64}
        flows:
          type: array
          items:
            type: object
            required: [name, uplinkBps, downlinkBps, qci, gate, filters]
            properties:
              name: {type: string, description: "The token's id, the component and the flow"}
              uplinkBps: {$ref: "#/components/schemas/Rate"}
              downlinkBps: {$ref: "#/components/schemas/Rate"}
              qci: {type: integer}
              gate: {$ref: "#/components/schemas/Gate"}
              filters: {$ref: "#/components/schemas/Filters"}
    Group:
      type: object
      required: [uri, members]
      properties:
        name: {type: string, readOnly: true}
        id: {type: string, readOnly: true, description: What its tokens stand for}
        uri: {type: string, description: "The sip: or tel: URI that its calls go to or come from"}
        members: {$ref: "#/components/schemas/Strings"}
        ceilingBps: {type: [integer, "null"], format: int64, minimum: 1, maximum: 4294967295, description: The most that its context gets each way}
    Remembered:
      type: object
      required: [imsi, apn, address, sgsn, until, source, homeAgent, servedBy]
      properties:
        imsi: {type: string}
        apn: {type: string}
        address: {type: string}
        sgsn: {type: string}
        until: {type: string, format: date-time}
        source: {enum: [RELEASE, MOBILE_IP, REST]}
        homeAgent: {type: [string, "null"]}
        servedBy: {type: [string, "null"], description: The other gateway that has its context}
    PushResult:
      type: object
      required: [outcome, cause, addresses]
      properties:
        outcome: {enum: [ACTIVATED, NEW_ADDRESS, REFUSED, NO_RESPONSE, NO_ACTIVATION, FORGOTTEN]}
        cause: {type: [integer, "null"], description: The GTP cause of a refusal}
        addresses: {$ref: "#/components/schemas/Strings", description: "The UE's, if its context is at this gateway"}
    PushEvent:
      allOf: [{$ref: "#/components/schemas/PushResult"}]
      required: [imsi, apn, address, packets]
      properties:
        imsi: {type: string}
        apn: {type: string}
        address: {type: string}
        packets: {type: integer, description: "Those that it held, which were delivered only if it is ACTIVATED"}
    ActivationEvent:
      type: object
      required: [imsi, apn, addresses, remembered]
      properties:
        imsi: {type: string}
        apn: {type: string}
        addresses: {$ref: "#/components/schemas/Strings"}
        remembered: {$ref: "#/components/schemas/Strings", description: Those at which a sender may know the UE}
    Counters:
      type: object
      required: [packets, octets, drops]
      properties:
        packets: {type: integer, format: int64}
        octets: {type: integer, format: int64}
        drops: {type: object, additionalProperties: {type: integer, format: int64}, description: By reason}
    Traffic:
      type: object
      required: [uplink, downlink]
      properties:
        uplink: {$ref: "#/components/schemas/Counters"}
        downlink: {$ref: "#/components/schemas/Counters"}
    UeTraffic:
      type: object
      required: [imsi, contexts]
      properties:
        imsi: {type: string}
        contexts:
          type: array
          items:
            allOf: [{$ref: "#/components/schemas/Traffic"}]
            required: [nsapi, apn, addresses, common]
            properties:
              nsapi: {type: integer}
              apn: {type: string}
              addresses: {$ref: "#/components/schemas/Strings"}
              common: {type: boolean}
    DecisionEvent:
      type: object
      required: [session, context]
      properties:
        session: {type: string}
        context: {$ref: "#/components/schemas/Context"}
    Node:
      type: object
      required: [name, service, version, startedAt, state, waitingFor, peers, calls, refusals, traceIncompleteAt]
      properties:
        name: {type: string}
        service: {type: string}
        version: {type: string}
        startedAt: {type: string, format: date-time}
        state: {enum: [READY, WAITING, OVERLOADED, STOPPED, SILENT], description: A silent node has not reported for 6 s}
        waitingFor: {$ref: "#/components/schemas/Strings"}
        peers:
          type: array
          items:
            type: object
            required: [protocol, name, up, since, lastError, lastErrorAt, profile]
            properties:
              protocol: {enum: [Diameter, GTP]}
              name: {type: string}
              up: {type: boolean}
              since: {type: string, format: date-time}
              lastError: {type: [string, "null"]}
              lastErrorAt: {type: [string, "null"], format: date-time}
              profile: {enum: [standard, open5gs, null], description: The habits that a Gx gateway is taken to have}
        calls: {type: array, items: {type: integer}, description: "The sessions that a PDF has opened in each interval, the latest last"}
        refusals: {type: array, items: {type: integer}, description: The requests that it has refused in each}
        traceIncompleteAt: {type: [string, "null"], format: date-time, description: When it last left an event out of the traces}
    Pdf:
      type: object
      required: [identity, live, drained, pins, weight, diameterPort, policy]
      properties:
        identity: {type: string}
        live: {type: boolean}
        drained: {type: boolean}
        pins: {type: integer}
        weight: {type: integer}
        diameterPort: {type: [integer, "null"]}
        policy:
          type: object
          required: [digest, fault]
          properties:
            digest: {type: [string, "null"], description: "Of the policy file that is in force; null without one"}
            fault: {type: [string, "null"], description: "Why the file as it is now was refused, with its line"}

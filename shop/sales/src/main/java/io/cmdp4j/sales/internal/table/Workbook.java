package io.cmdp4j.sales.internal.table;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import io.cmdp4j.core.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** An {@code .xlsx} file (ECMA-376): its visible sheets, and the texts, styles and epoch that their cells refer to. */
final class Workbook {
    private static final long MOST_UNPACKED = 1L << 30;
    /** The texts of a workbook are all held in memory. */
    private static final long MOST_TEXT =
            Math.min(1L << 28, Runtime.getRuntime().maxMemory() / 8);

    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    /** Each visible sheet's part, by its name. */
    final Map<String, String> sheets = new LinkedHashMap<>();

    final List<String> texts = new ArrayList<>();
    final CellFormats formats = new CellFormats();

    private final Path file;
    private final String name;

    /** Takes the start of each element of a part, may read on from there, and says whether to go on. */
    interface ElementReader {
        boolean read(XMLStreamReader element) throws XMLStreamException;
    }

    private record Relation(String id, String type, String target) {}

    Workbook(Path file, String name) {
        this.file = file;
        this.name = name;
        checkSize();
        String main = relations("").stream()
                .filter(relation -> relation.type().equals("officeDocument"))
                .map(Relation::target)
                .findFirst()
                .orElseThrow(() -> damaged("it has no workbook inside", null));
        List<Relation> parts = relations(main);
        Map<String, String> hidden = new LinkedHashMap<>();
        read(main, element -> {
            if (element.getLocalName().equals("workbookPr")
                    && attribute(element, "date1904").matches("1|true")) {
                formats.countFrom1904();
            } else if (element.getLocalName().equals("sheet")) {
                parts.stream()
                        .filter(part ->
                                part.type().equals("worksheet") && part.id().equals(attribute(element, "id")))
                        .forEach(part -> (attribute(element, "state").matches("|visible") ? sheets : hidden)
                                .put(attribute(element, "name"), part.target()));
            }
            return true;
        });
        sheets.putAll(sheets.isEmpty() ? hidden : Map.of());
        if (sheets.isEmpty()) {
            throw damaged("it has no sheet", null);
        }
        for (Relation part : parts) {
            if (part.type().equals("sharedStrings")) {
                read(part.target(), element -> !element.getLocalName().equals("si") || texts.add(richText(element)));
            } else if (part.type().equals("styles")) {
                read(part.target(), formats::read);
            }
        }
    }

    /** Whether a file begins as a zip archive does. The old binary format is refused. */
    static boolean isOne(Path file, String name) {
        try (InputStream in = Files.newInputStream(file)) {
            String start = HexFormat.of().formatHex(in.readNBytes(4));
            if (start.equals("d0cf11e0")) {
                throw new InvalidInputException(
                        name + " is an old .xls workbook, or has a password. Save it as .xlsx without one, or as CSV.");
            }
            return start.equals("504b0304");
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    /** Reads a part. One that is absent has no elements. */
    void read(String part, ElementReader reader) {
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        try (ZipFile zip = new ZipFile(file.toFile())) {
            Optional<? extends ZipEntry> entry = zip.stream()
                    .filter(any -> any.getName().replace('\\', '/').equalsIgnoreCase(part))
                    .findFirst();
            if (entry.isPresent()) {
                XMLStreamReader xml = factory.createXMLStreamReader(zip.getInputStream(entry.get()));
                boolean goesOn = true;
                while (goesOn && xml.hasNext()) {
                    goesOn = xml.next() != XMLStreamConstants.START_ELEMENT || reader.read(xml);
                }
            }
        } catch (IOException
                | XMLStreamException
                | com.fasterxml.aalto.UncheckedStreamException
                | IllegalArgumentException
                | IndexOutOfBoundsException e) {
            if (e instanceof InvalidInputException refusal) {
                throw refusal;
            }
            throw damaged(String.valueOf(e.getMessage()), e);
        }
    }

    /** An attribute in whatever namespace; empty if it is absent. */
    static String attribute(XMLStreamReader element, String attribute) {
        for (int index = 0; index < element.getAttributeCount(); index++) {
            if (element.getAttributeLocalName(index).equals(attribute)) {
                return element.getAttributeValue(index);
            }
        }
        return "";
    }

    /** The runs of a text, without their phonetic guides. It reads to the element's end. */
    static String richText(XMLStreamReader xml) throws XMLStreamException {
        String end = xml.getLocalName();
        StringBuilder text = new StringBuilder();
        boolean phonetic = false;
        while (xml.next() != XMLStreamConstants.END_ELEMENT
                || !xml.getLocalName().equals(end)) {
            if (xml.hasName() && xml.getLocalName().equals("rPh")) {
                phonetic = xml.isStartElement();
            } else if (xml.isStartElement() && xml.getLocalName().equals("t") && !phonetic) {
                text.append(xml.getElementText());
            }
        }
        return text.indexOf("_x") < 0
                ? text.toString()
                : ESCAPE.matcher(text)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }

    private List<Relation> relations(String part) {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        List<Relation> relations = new ArrayList<>();
        read(folder + "_rels/" + part.substring(folder.length()) + ".rels", element -> {
            String target = attribute(element, "Target");
            return relations.add(new Relation(
                    attribute(element, "Id"),
                    attribute(element, "Type").replaceFirst(".*/", ""),
                    target.startsWith("/")
                            ? target.substring(1)
                            : (folder + target).replaceAll("[^/]+/\\.\\./|\\./", "")));
        });
        return relations;
    }

    /** The sizes that an archive states may be false, so it is unpacked and counted. */
    private void checkSize() {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            long unpacked = 0;
            byte[] buffer = new byte[1 << 16];
            for (ZipEntry entry : Collections.list(zip.entries())) {
                long most = entry.getName().contains("worksheets/")
                        ? MOST_UNPACKED
                        : Math.min(MOST_UNPACKED, unpacked + MOST_TEXT);
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int count = 0; count >= 0; count = in.read(buffer)) {
                        unpacked += count;
                        if (unpacked > most) {
                            throw new InvalidInputException(name + " unpacks to more than " + (most >> 20)
                                    + " MB, which is too much for a workbook. Save the sheet as CSV.");
                        }
                    }
                }
            }
        } catch (IOException e) {
            throw damaged(String.valueOf(e.getMessage()), e);
        }
    }

    private InvalidInputException damaged(String how, @Nullable Exception cause) {
        String message = name + " is not an .xlsx workbook, or is damaged ("
                + how.lines().findFirst().orElse("") + "). Save it again, or as CSV.";
        return cause == null ? new InvalidInputException(message) : new InvalidInputException(message, cause);
    }
}

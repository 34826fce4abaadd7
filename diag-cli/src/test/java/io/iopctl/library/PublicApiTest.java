package io.iopctl.library;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaConstructor;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.iopctl.cli.Iopctl;
import io.iopctl.internal.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What is released stays. Nothing becomes API by accident, and nothing leaves it. */
class PublicApiTest {

    private static final List<JavaClass> TYPES = new ClassFileImporter()
                    .withImportOption(new ImportOption.DoNotIncludeTests())
                    .withImportOption(location -> !location.contains("-tests.jar"))
                    .importPackages("io.iopctl")
                    .stream()
                    .filter(PublicApiTest::isApi)
                    .sorted(Comparator.comparing(JavaClass::getName))
                    .toList();

    @Test
    void theApiIsWhatIsListed() throws IOException {
        List<String> lines = new ArrayList<>();
        for (JavaClass type : TYPES) {
            lines.add(type.getName());
            members(type).map(member -> "    " + signature(member)).sorted().forEach(lines::add);
        }
        Path found = Files.write(Path.of("target/public-api.txt"), lines).toAbsolutePath();

        assertThat(found)
                .as("if you only added to the API, and meant to, copy the file")
                .hasSameTextualContentAs(Iopctl.ROOT.resolve("config/public-api.txt"));
    }

    @Test
    void noSignatureNeedsATypeThatIsNotApi() {
        assertThat(TYPES.stream()
                        .flatMap(PublicApiTest::members)
                        .filter(member -> member.getAllInvolvedRawTypes().stream()
                                .anyMatch(type -> type.getPackageName().startsWith("io.iopctl") && !isApi(type)))
                        .map(JavaMember::getFullName))
                .isEmpty();
    }

    private static boolean isApi(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && !type.getPackageName().matches(".*\\.(internal|cli)\\b.*")
                && type.getEnclosingClass().map(PublicApiTest::isApi).orElse(true);
    }

    private static Stream<JavaMember> members(JavaClass type) {
        return type.getMembers().stream()
                .filter(member -> !Collections.disjoint(
                        member.getModifiers(), Set.of(JavaModifier.PUBLIC, JavaModifier.PROTECTED)))
                .filter(member -> !member.getModifiers().contains(JavaModifier.SYNTHETIC))
                .filter(member -> !member.isAnnotatedWith(Internal.class))
                .filter(member ->
                        !member.getName().matches(type.isEnum() ? "values|valueOf" : "equals|hashCode|toString"));
    }

    private static String signature(JavaMember member) {
        if (member instanceof JavaField field) {
            return field.getName() + ": " + shortName(field.getType());
        }
        JavaCodeUnit code = (JavaCodeUnit) member;
        String parameters = code.getParameterTypes().stream()
                .map(PublicApiTest::shortName)
                .collect(Collectors.joining(", ", "(", ")"));
        return code instanceof JavaConstructor
                ? "new" + parameters
                : code.getName() + parameters + ": " + shortName(code.getReturnType());
    }

    private static String shortName(JavaType type) {
        return (type instanceof JavaClass plain ? plain.getSimpleName() : type.getName())
                .replaceAll("\\b([a-z]+\\.)+", "");
    }
}

package dev.rowgate.administration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.lambda.Settings;
import dev.rowgate.testing.Client;
import dev.rowgate.testing.Deployment;
import dev.rowgate.testing.Reply;
import dev.rowgate.testing.SecuredTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AssetsTest extends SecuredTest {
    @TempDir
    Path temporary;

    private Path folder;
    private Deployment served;
    private Client visitor;

    @BeforeEach
    void publishAFolder() throws IOException {
        folder = Files.createDirectories(temporary.resolve("assets/docs")).getParent();
        Files.writeString(folder.resolve("docs/a.txt"), "0123456789");
        Files.createSymbolicLink(
                folder.resolve("link.txt"), Files.writeString(temporary.resolve("private.txt"), "private"));
        served = api.another(Map.of(Settings.ASSETS, folder.toString()));
        visitor = served.anonymous();
    }

    @AfterEach
    void close() {
        served.close();
    }

    @Test
    void anAssetIsServedWholeInPartOrNotAgain() {
        Reply whole = visitor.get("/assets/docs/a.txt").ok();
        assertThat(whole.headers()).containsEntry("Content-Type", "text/plain; charset=utf-8");
        visitor.header("If-None-Match", whole.headers().get("ETag"))
                .get("/assets/docs/a.txt")
                .is(304);
        assertThat(visitor.send("HEAD", "/assets/docs/a.txt", "").ok().headers())
                .containsEntry("Content-Length", "10");
        Map.of("2-4", "234", "8-", "89", "-3", "789", "7-99", "789")
                .forEach((range, part) -> assertThat(visitor.header("Range", "bytes=" + range)
                                .get("/assets/docs/a.txt")
                                .is(206)
                                .body())
                        .isEqualTo(part));
        visitor.header("Range", "bytes=10-").get("/assets/docs/a.txt").is(416);
    }

    @Test
    void nothingOutsideTheFolderIsServed() {
        Stream.of(
                        "../private.txt",
                        "docs/%2E%2E/%2e%2e/private.txt",
                        "..%2Fprivate.txt",
                        "docs/",
                        "%2Fprivate.txt",
                        "a%00.txt",
                        "../memory.html")
                .forEach(path -> visitor.get("/assets/" + path).refused(403));
        Stream.of("link.txt", "docs", "missing.png")
                .forEach(path -> visitor.get("/assets/" + path).refused(404));
    }

    @Test
    void aCachedAssetStaysUntilAnyInstanceFlushesIt() throws IOException {
        visitor.get("/assets/docs/a.txt").ok();
        Files.writeString(folder.resolve("docs/a.txt"), "new");
        assertThat(visitor.get("/assets/docs/a.txt").body()).isEqualTo("0123456789");
        served.admin().get("/admin/caches").has("/assetCount", "1").has("/items/0/size", "10");
        admin.delete("/admin/caches").ok();
        assertThat(visitor.get("/assets/docs/a.txt").body()).isEqualTo("new");
        admin.put("/admin/caches", "{`assetSize`:2,`limit`:5}").ok();
        visitor.get("/assets/docs/a.txt").ok();
        served.admin().get("/admin/caches").has("/assetCount", "0").has("/serviceSize", "5");
    }

    @Test
    void theMemoryPageEscapesItsValuesAndItsLinksWork() {
        try (Deployment named = api.another(Map.of(Settings.SERVER_NAME, "<b>$1{{id}}"))) {
            String page = named.admin()
                    .header("Accept", "text/html")
                    .get("/services/admin/memory")
                    .ok()
                    .body();
            assertThat(page).contains("Memory of &lt;b&gt;$1{{id}}").containsPattern("\\d+\\.\\d MB");
            assertThat(Pattern.compile("(?:src|href)=\"([^\"]+)\"")
                            .matcher(page)
                            .results())
                    .hasSize(2)
                    .allSatisfy(link -> visitor.get(link.group(1)).ok());
        }
    }
}

package dev.rowgate.cluster.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileStoreTest {
    @TempDir
    Path folder;

    @Test
    void writesOnlyAtTheExpectedVersion() {
        Store store = new FileStore(folder.resolve("new"));

        assertThat(store.keys("")).isEmpty();
        assertThat(store.write("a", "one\ntwo", Store.ABSENT)).isTrue();
        assertThat(store.write("a", "late", Store.ABSENT)).isFalse();
        assertThat(store.write("b", "early", 1)).isFalse();

        assertThat(new FileStore(folder.resolve("new")).read("a")).contains(new Store.Document("one\ntwo", 1));
        assertThat(store.keys("")).containsExactly("a");
        store.delete("a");
        assertThat(store.read("a")).isEmpty();
    }

    @Test
    void ofManyWritersAtOneVersionOneWins() {
        List<CompletableFuture<Boolean>> writers = IntStream.range(0, 16)
                .mapToObj(n -> CompletableFuture.supplyAsync(
                        () -> new FileStore(folder).write("lock", "writer " + n, Store.ABSENT),
                        task -> new Thread(task).start()))
                .toList();

        assertThat(writers.stream().filter(CompletableFuture::join)).hasSize(1);
    }

    @Test
    void aKeyCannotLeaveTheFolder() {
        assertThatThrownBy(() -> new FileStore(folder).read("../secrets.json")).hasMessageContaining("Not a key");
    }
}

package dev.rowgate.aws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowgate.aws.api.GatewayPaths;
import dev.rowgate.aws.config.Config;
import dev.rowgate.lambda.http.PathPattern;
import dev.rowgate.lambda.http.Routes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            memberCount         | 4                      | memberCount must be 3, 5, 7 or 9
            membercount         | 5                      | membercount is not a setting
            member4.revision    | 1                      | member4.revision is not a setting
            mysqlSeries         | 9.6                    | an LTS series
            memberInstanceType  | m7i.large; reboot      | an instance type
            routerCount         | 1                      | from 2 to 12
            volumeGb            | 99999999999            | from 20 to 16384
            rotationDays        | 7                      | from 14 to 365
            functionConcurrency | 500                    | while maxConnections is 1000
            database            | mysql                  | a system schema
            corsOrigins         | https://example.com/   | with no path
            dsnPorts            | 3306,70000             | at most 65535
            waf                 | yes                    | true or false
            domain.name         | api.example.com        | domain.certificateArn is missing
            oidc.issuer         | http://id.example.com  | an https URL
            services.admin      | arn                    | other than admin and up
            existingDatabase    | shop.example.com       | existingDatabase.host is missing
            existingDatabase    | {"host":               | not valid JSON
            """)
    void aMistakeIsNamed(String key, String value, String message) {
        assertThatThrownBy(() -> Config.of(Map.of(key, value)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aClustersSettingIsRefusedBesideAnExistingDatabase() {
        Map<String, Object> context = new HashMap<>(VariantsTest.EXISTING);
        context.put("memberCount", 5);

        assertThatThrownBy(() -> Config.of(context)).hasMessageStartingWith("memberCount is not a setting of this");
    }

    @Test
    void theCommandLineAndCdkJsonSayTheSame() {
        assertThat(Config.of(Map.of("member2.revision", "1", "dsnPorts", "3306,3307")))
                .isEqualTo(Config.of(Map.of("member2", Map.of("revision", 1), "dsnPorts", List.of(3306, 3307))))
                .isEqualTo(Config.of(Map.of("member2", "{\"revision\": 1}", "dsnPorts", "[3306, 3307]")))
                .isNotEqualTo(Config.of(Map.of()));
    }

    @Test
    void routesThatApiGatewayWouldRefuseFailAtSynthesis() {
        List<Routes.Route> routes = List.of(
                new Routes.Route(PathPattern.of("/{proxy+}"), Routes.FunctionName.ADMIN),
                new Routes.Route(PathPattern.of("/{service}/rows"), Routes.FunctionName.TABLES));

        assertThatThrownBy(() -> GatewayPaths.of(routes)).hasMessageContaining("one variable below /");
    }
}
